"""Sphinx's settings for the reference of the C and Python interfaces."""

from typing import Any

import segsim

project = "segsim"
release = segsim.__version__
extensions = ["sphinx.ext.autodoc"]
default_role = "code"
smartquotes = False
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True, "undoc-members": True}
python_use_unqualified_type_names = True
add_module_names = False
html_theme = "furo"
html_title = f"segsim {release} reference"
html_show_copyright = html_show_sphinx = html_copy_source = False


def require_docstring(_app: Any, kind: str, name: str, _thing: Any, _options: Any,
                      lines: list[str]) -> None:
    """The name of a field can say enough, but a class or a function needs a sentence."""
    if kind not in ("attribute", "property") and not any(lines):
        raise ValueError(f"{name} has no docstring")


def hide_handle(_app: Any, kind: str, _name: str, _thing: Any, _options: Any,
                parameters: str | None, _result: str | None) -> tuple[str, None] | None:
    """Only the package makes the objects that take a handle, so users never pass one."""
    return ("", None) if kind == "class" and "Handle" in (parameters or "") else None


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", require_docstring)
    app.connect("autodoc-process-signature", hide_handle)
