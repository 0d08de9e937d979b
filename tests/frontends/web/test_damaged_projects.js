// A link or a stored project may hold anything. The page must make a sound project of it, or none.
import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";
import { encodingOf, runOf } from "../../../frontends/web/page/project/command_lines.js";
import { fragmentOf, projectOf } from "../../../frontends/web/page/project/link.js";
import { BLANK_SETTINGS, makeProject } from "../../../frontends/web/page/project/project.js";
import { load } from "../../../frontends/web/page/project/storage.js";
import { STROKES, notesOf, walkOf } from "../../../frontends/web/page/project/walk.js";

const ROUNDS = 300;
const WALK = { mux: "4", characters: 4, segments: "14", answers: { "COM0/SEG0": "1A" } };
const SETTINGS = { source: "scenario", scenario: "a.scn", keys: "vlcd = 3V", on: "1A", walk: WALK };
const ODD_VALUES = [
    null, true, -1, 1e300, [], [[]], {}, { toString: 1 }, "", "__proto__", "-x", "../x", "/x",
    "a\0\nb", `a../${"b".repeat(197)}`, `a-${"b".repeat(199)}`,
];

let seed = 1;

function below(limit) {
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}

/** A copy with about one value in ten replaced. The walk is JSON inside JSON. */
function mutated(value, key) {
    if (below(10) === 0)
        return ODD_VALUES[below(ODD_VALUES.length)];
    if (typeof value !== "object")
        return value;
    if (Array.isArray(value))
        return value.map(mutated);
    const copy = Object.fromEntries(
        Object.entries(value).map(([name, inner]) => [name, mutated(inner, name)]));
    return key === "walk" ? JSON.stringify(copy) : copy;
}

/** One time in four, it replaces a character or cuts the text short. */
function damaged(text) {
    const at = below(text.length);
    const forms = [text.slice(0, at), `${text.slice(0, at)}A${text.slice(at + 1)}`];
    return forms[below(8)] ?? text;
}

function linkOf(json) {
    return `#1:${deflateRawSync(json).toString("base64url")}`;
}

function assertSound(project) {
    for (const key of Object.keys(BLANK_SETTINGS))
        assert.equal(typeof project[key], "string");
    for (const [name, content] of project.files) {
        assert.doesNotMatch(name, /^$|^[-/]|(^|\/)\.|\p{Cc}/u);
        assert.ok(typeof content === "string" || content instanceof Blob);
    }
    for (const word of [...runOf(project, "").args, ...encodingOf(project).args])
        assert.equal(typeof word, "string");
    const walk = walkOf(project.walk);
    assert.ok(Object.hasOwn(STROKES, walk.segments));
    assert.match(notesOf(walk, ["COM0/SEG0"]), /^(COM0\/SEG0 .+\n)?$/);
}

async function assertSoundOrNone(read) {
    let taken = 0;
    for (let round = 0; round < ROUNDS; round++) {
        const project = await read();
        if (project)
            assertSound(project);
        taken += project ? 1 : 0;
    }
    assert.ok(taken > ROUNDS / 10 && taken < ROUNDS, `${taken} were taken`);
}

test("damaged links", () => assertSoundOrNone(() => {
    const files = [{ name: "a.scn", text: "wait 1s" }, { name: "b/c.elf", bytes: "f0VMRg" }];
    return projectOf(damaged(linkOf(JSON.stringify(mutated({ ...SETTINGS, files })))));
}));

test("damaged stored projects", () => assertSoundOrNone(() => {
    const record = { format: 1, settings: SETTINGS, texts: [["a.scn", "wait 1s"], ["b", ""]] };
    const stored = damaged(JSON.stringify(mutated(record)));
    Object.defineProperty(globalThis, "localStorage",
        { value: { getItem: () => stored }, configurable: true });
    return load("key");
}));

test("a link holds 4 MiB of files, and unpacks to at most 8 MiB", async () => {
    const projectWith = (length) => makeProject({}, [["a.scn", " ".repeat(length)]]);
    const link = await fragmentOf(projectWith(4 << 20));
    assert.equal(projectOf(link).files.get("a.scn").length, 4 << 20);
    await assert.rejects(fragmentOf(projectWith((4 << 20) + 1)), /too large for a link/);
    assert.equal(projectOf(linkOf(JSON.stringify({ files: [], text: " ".repeat(8 << 20) }))), null);
});
