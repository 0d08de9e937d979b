// The chip and the glass.
import { html, setChildren } from "#viewer/dom.js";
import { countOf } from "#viewer/format.js";
import { Editor } from "../editor.js";
import { LatestCommand, errorOf } from "../engine/command.js";
import { reportTrouble } from "../notices.js";
import { listingOf } from "../project/command_lines.js";
import { withBoard, withFile } from "../project/project.js";
import { action, card, download, field, fileButton, hint, settingInput } from "../widgets.js";

/** @import { Page } from "../main.js" */
/** @import { Project } from "../project/project.js" */

const OWN_GLASS = "my.glass";
const TABLE_EXAMPLE = `Paste the pin table of the glass, from
its data sheet or a spreadsheet:

      SEG0  SEG1  SEG2
COM0  1D    1DP   BAT
COM1  1E    1C    …`;

/**
 * @param {Page} page
 * @param {Partial<Project>} changes
 */
function changeBoard({ store }, changes) {
    store.replace(withBoard(store.project, changes));
}

/**
 * "  Heading   text", as `segsim list` prints it, with lines that go on under it. Each character
 * keeps a line of its own.
 * @param {string} printed
 */
export function factsOf(printed) {
    const entries = printed.split(/\n(?= {2}\S)/).slice(1);
    return entries.map((entry) => html("div", {},
        html("dt", {}, entry.slice(0, 16).trim()),
        html("dd", {}, entry.slice(16).replace(/\s*\n\s*(\d+:)?/g,
            (_, character) => character ? `\n${character}` : " ").trim())));
}

/** @param {import("#viewer/data.js").Glass | undefined} glass */
function artworkReading(glass) {
    if (!glass?.drawing.artwork)
        return "";
    const drawn = new Set(glass.drawing.shapes.flatMap(({ kind, state }) =>
        kind === "element" ? [state] : []));
    const lacking = glass.elements.filter(({ name, pins }, n) => name !== pins && !drawn.has(n));
    const found = `The artwork has shapes for ${countOf(drawn.size, "element")}`;
    return lacking.length
        ? `${found}, and none for ${lacking.map(({ name }) => name).join(", ")}.`
        : `${found}.`;
}

/** @param {Page} page */
function chipFields(page) {
    const { store, catalog } = page;
    const choice = html("select", {}, catalog.parts.map(({ name, summary }) =>
        html("option", { value: name, title: summary }, name.toUpperCase())));
    const keys = settingInput(store, "keys", "vlcd=3.3V");
    const summary = hint();
    choice.addEventListener("change", () => changeBoard(page, { part: choice.value, keys: "" }));
    store.follow(({ part }) => {
        const entry = catalog.parts.find(({ name }) => name === part);
        choice.value = part;
        const names = ["vdd", "vlcd", ...entry?.details ?? []];
        summary.textContent = `${entry?.summary ?? part}. Settings: ${names.join(", ")}.`;
    });
    const fields = [field("Chip", choice), field("Its settings", keys)];
    return [html("div", { class: "fields chip" }, fields), summary];
}

/** @param {Page} page */
function glassChoice(page) {
    const { store, catalog } = page;
    const choice = html("select");
    choice.addEventListener("change", () => changeBoard(page, { glass: choice.value }));
    store.follow(({ glass, files }) => {
        const own = [...files.keys()]
            .filter((name) => name === glass || /\.(glass|xlsx)$/i.test(name));
        setChildren(choice, [
            html("optgroup", { label: "Built in" }, catalog.glasses.map(({ name, summary }) =>
                html("option", { value: name }, `${name}: ${summary}`))),
            own.length > 0 && html("optgroup", { label: "Files" },
                own.map((name) => html("option", { value: name }, name))),
        ]);
        choice.value = glass;
    });
    return field("Glass", choice);
}

/**
 * The table, and how segsim reads it.
 * @param {Page} page
 */
function glassTable({ store, bench }) {
    const reader = new LatestCommand();
    const editor = new Editor(store, {
        label: "Pin table", example: TABLE_EXAMPLE, isTable: true, nameOf: ({ glass }) => glass,
    });
    const reading = html("dl", { "class": "facts", "aria-label": "How the table was read" });
    const error = html("p", { class: "problem" });
    const artwork = hint();
    const save = action("Save the table", () =>
        download(store.project.glass, store.project.files.get(store.project.glass) ?? ""), "quiet");
    const node = html("details", {}, html("summary", {}, "Its pin table, and how it was read"),
        html("div", { class: "stack" }, editor.node, error, reading, artwork,
            html("div", {}, save)));

    const read = async (/** @type {Project} */ project) => {
        const { status, stdout, stderr } = await reader.run(listingOf(project));
        const isEmpty = project.files.get(project.glass) === "";
        setChildren(reading, factsOf(stdout));
        error.textContent = status === 0 || isEmpty ? "" : errorOf(stderr);
        editor.mark(error.textContent);
    };
    const readIfShown = () => {
        if (node.open && !node.hidden)
            reportTrouble(read(store.project));
    };
    store.follow((project, before) => {
        const content = project.files.get(project.glass);
        node.hidden = content === undefined;
        editor.node.hidden = content instanceof Blob;
        if (project.glass !== before?.glass)
            node.open = Boolean(before) && !project.example;
        if (project.glass !== before?.glass || content !== before.files.get(before.glass))
            readIfShown();
    });
    node.addEventListener("toggle", readIfShown);
    bench.on("view", () => artwork.textContent = artworkReading(bench.view?.glass));
    return { node, editor };
}

/** @param {Page} page */
export function boardPanel(page) {
    const { store, bench, catalog } = page;
    const overruled = html("p", { class: "remark" });
    const copy = action("Edit a copy", () => {
        const { glass, files } = store.project;
        const file = `${glass}.glass`;
        const builtIn = catalog.glasses.find(({ name }) => name === glass)?.details[0] ?? "";
        store.change({ glass: file, files: withFile(files, file, files.get(file) ?? builtIn) });
    }, "quiet");
    const table = glassTable(page);
    const paste = action("Paste a table", () => {
        const { files } = store.project;
        changeBoard(page,
            { glass: OWN_GLASS, files: withFile(files, OWN_GLASS, files.get(OWN_GLASS) ?? "") });
        table.node.open = true;
        table.editor.focus();
    }, "quiet");
    store.follow(({ glass }) => {
        copy.hidden = !catalog.glasses.some(({ name, details }) => name === glass && details[0]);
    });
    bench.on("view", () => {
        const { board } = bench;
        const { source, part, keys, glass } = store.project;
        const isOtherChip = keys || board?.chips.some((chip) => chip.part !== part);
        const own = [
            board?.has_own_chips && isOtherChip && "chip",
            board?.has_own_glass && board.glass !== glass && "glass",
        ].filter(Boolean);
        overruled.textContent = own.length > 0 && source !== "text"
            ? `The scenario names its own ${own.join(" and ")}, which overrules this choice.`
            : "";
    });
    return card("Board", html("h2", {}, "Board"), html("div", { class: "stack" },
        chipFields(page), glassChoice(page), overruled,
        html("div", { class: "toolbar links" }, paste,
            fileButton("Open a table or artwork…", (files) => page.open(files, "glass"), "quiet"),
            copy),
        table.node));
}
