// All that the user has chosen, typed and dropped. The rest of the page follows from it.

/**
 * A file that can be edited is a string, and any other is a Blob.
 * @typedef {Map<string, string | Blob>} Files
 * @typedef {"scenario" | "text" | "firmware" | "capture"} Source
 * @typedef {typeof BLANK_SETTINGS} Settings
 * @typedef {Settings & {files: Files}} Project
 */

const SOURCES = ["scenario", "text", "firmware", "capture"];

export const FROM_LINK = "(link)";

/** Each is a string, so that one check serves whatever comes from storage or a link. */
export const BLANK_SETTINGS = {
    /** The example that this is, or FROM_LINK, until it is changed. */
    example: "",
    part: "pca8561a",
    /** As "vlcd=3V, vdd=3V". */
    keys: "",
    /** A built-in glass, or a file. */
    glass: "lcd-s401m16kr",
    source: "text",
    scenario: "traffic.scn",
    text: "",
    /** Further elements to light, a line each. */
    on: "",
    firmware: "",
    /** The scenario that runs beside the firmware. */
    bench: "bench.scn",
    mcu: "",
    freq: "",
    wire: "",
    capture: "",
    map: "",
    samplerate: "",
    addressBits: "",
    /** The notes of the walk over an unknown glass. */
    walk: "",
};

/**
 * A name that cannot be taken for an option or leave the folder.
 * @param {string} name
 */
export function safeFileName(name) {
    return name.slice(-200).split("/")
        .map((part) => part.replace(/^[-.\s]+|[\p{Cc}",]/gu, "_") || "_").join("/");
}

/**
 * Takes from anything what belongs in a project.
 * @param {any} settings
 * @param {Iterable<[string, string | Blob]>} files
 * @returns {Project}
 */
export function makeProject(settings, files) {
    const taken = Object.entries(BLANK_SETTINGS).map(([key, blank]) =>
        [key, typeof settings?.[key] === "string" ? settings[key] : blank]);
    const project = /** @type {Settings} */ (Object.fromEntries(taken));
    if (!SOURCES.includes(project.source))
        project.source = BLANK_SETTINGS.source;
    const named = [...files]
        .filter(([, content]) => typeof content === "string" || content instanceof Blob)
        .map(([name, content]) =>
            /** @type {[string, string | Blob]} */ ([safeFileName(name), content]));
    return { ...project, files: new Map(named) };
}

/**
 * The text of a file that can be edited, or "".
 * @param {Project} project
 * @param {string} name
 */
export function textOf(project, name) {
    const content = project.files.get(name);
    return typeof content === "string" ? content : "";
}

/**
 * A copy with a file added or replaced; or removed, for null.
 * @param {Files} files
 * @param {string} name
 * @param {string | Blob | null} content
 */
export function withFile(files, name, content) {
    const copy = new Map(files);
    if (content === null)
        copy.delete(name);
    else
        copy.set(name, content);
    return copy;
}

/**
 * Whoever changes the board of an untouched example wants to see that board, and the example's
 * traffic would not suit it. Nor would the elements of another glass.
 * @param {Project} project
 * @param {Partial<Project>} changes
 * @returns {Project}
 */
export function withBoard(project, changes) {
    const { example, files } = project;
    const source = /** @type {Source} */ (project.source);
    const showsExample = example && example !== FROM_LINK
        && (source === "text" || files.has(project[source]));
    return {
        ...project,
        ...showsExample && { source: "text", text: "" },
        ...changes.glass && changes.glass !== project.glass && { on: "" },
        ...changes,
        example: "",
    };
}

/**
 * Whether a change takes away something that the user may have typed.
 * @param {Project} before
 * @param {Project} after
 */
export function losesText(before, after) {
    const keys = /** @type {const} */ (["scenario", "bench", "glass", "capture"]);
    return keys.some((key) => !textOf(after, after[key]).includes(textOf(before, before[key])));
}

/** Holds the project, which is never changed in place. */
export class Store {
    /** @type {((project: Project, before: Project) => void)[]} */
    #listeners = [];

    /** @param {Project} project */
    constructor(project) {
        this.project = project;
    }

    /**
     * Calls the listener now, and after each change.
     * @param {(project: Project, before?: Project) => void} listener
     */
    follow(listener) {
        this.#listeners.push(listener);
        listener(this.project);
    }

    /** @param {Project} project */
    replace(project) {
        const before = this.project;
        this.project = project;
        this.#listeners.forEach((listener) => listener(project, before));
    }

    /** @param {Partial<Project>} changes */
    change(changes) {
        this.replace({ ...this.project, example: "", ...changes });
    }

    /**
     * @param {string} name
     * @param {string | Blob | null} content
     */
    setFile(name, content) {
        this.change({ files: withFile(this.project.files, name, content) });
    }
}
