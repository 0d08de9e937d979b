// The segsim command lines that a project stands for.

/** @import { Project } from "./project.js" */
/** @import { Launch } from "../engine/process.js" */

/** What `encode` makes of a text runs under this name. */
const ENCODED = "text.scn";

/** What a glass may be able to show, from the most telling to the least. */
export const SAMPLES = [
    ...["12:34", "1234", "123", "1"].map((text) => ({ text, on: "" })),
    { text: "", on: "COM0/SEG0" },
];

/**
 * An option, unless its value is empty. The equals sign keeps a value from being taken for one.
 * @param {string} flag
 * @param {string} value
 */
function option(flag, value) {
    return value.trim() ? [`${flag}=${value.trim()}`] : [];
}

/**
 * The part, and then each of its keys.
 * @param {Project} project
 */
export function chipWords({ part, keys }) {
    return [part, ...keys.replace(/\s*=\s*/g, "=").split(/[\s,]+/).filter(Boolean)];
}

/** @param {Project} project */
export function boardOptions(project) {
    return [...option("--chip", chipWords(project).join(",")), ...option("--glass", project.glass)];
}

/**
 * All but the files of the other sources, which may be large.
 * @param {Project} project
 */
export function filesInUse({ files, source, firmware, capture }) {
    return [...files].filter(([name]) => (name !== firmware || source === "firmware")
        && (name !== capture || source === "capture"));
}

/**
 * @param {Project} project
 * @param {string[]} args
 * @returns {Launch}
 */
export function launchOf(project, args) {
    return { args, files: filesInUse(project) };
}

/**
 * The command that says how the project's glass file is read.
 * @param {Project} project
 */
export function listingOf(project) {
    const { glass } = project;
    return launchOf(project, ["list", glass.includes(".") ? glass : `./${glass}`]);
}

/** @param {Project} project */
export function encodingOf(project) {
    const elements = project.on.split("\n").flatMap((name) => option("--on", name));
    const text = project.text ? ["--", project.text] : [];
    return launchOf(project, ["encode", ...boardOptions(project), ...elements, ...text]);
}

/**
 * The board without traffic, recorded for a view.
 * @param {Project} project
 */
export function bareRunOf(project) {
    return launchOf(project, ["run", ...boardOptions(project), "--html", "bare.html"]);
}

/**
 * @param {Project} project
 * @param {string} scenario
 */
export function firmwareArguments(project, scenario) {
    return ["avr", project.firmware, ...boardOptions(project), ...option("--scenario", scenario),
        ...option("--mcu", project.mcu), ...option("--freq", project.freq),
        ...option("--wire", project.wire.replace(/\s+/g, "") || "auto")];
}

/**
 * The run of a project. Without traffic, it is a board that gets none.
 * @param {Project} project
 * @param {string} encoded The scenario for a text.
 * @returns {Launch & {hasTraffic: boolean}}
 */
export function runOf(project, encoded) {
    const { source, files } = project;
    const launch = (/** @type {string[]} */ ...args) =>
        ({ ...launchOf(project, args), hasTraffic: true });
    if (source === "text") {
        const run = launch("run", ENCODED);
        return { ...run, files: [...run.files, [ENCODED, encoded]] };
    }
    if (source === "scenario" && files.get(project.scenario))
        return launch("run", project.scenario, ...boardOptions(project));
    if (source === "firmware" && files.has(project.firmware)) {
        const bench = files.get(project.bench) ? project.bench : "";
        return { ...launch(...firmwareArguments(project, bench)), hasConsole: true };
    }
    if (source === "capture" && files.has(project.capture)) {
        return launch("replay", project.capture, ...boardOptions(project),
            ...option("--map", project.map.replace(/\s*([,=])\s*/g, "$1")),
            ...option("--samplerate", project.samplerate),
            ...option("--address-bits", project.addressBits));
    }
    return { ...launch("run", ...boardOptions(project)), hasTraffic: false };
}

/**
 * As one would type it into a shell.
 * @param {string[]} args
 */
export function commandLine(args) {
    const quoted = (/** @type {string} */ word) =>
        /^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
    const words = args.flatMap((word) => /^(--[a-z-]+)=([^-].*)$/s.exec(word)?.slice(1) ?? [word]);
    return ["segsim", ...words.map(quoted)].join(" ");
}
