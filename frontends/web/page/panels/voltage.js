// Choosing V_LCD: two sliders work on the board itself, and `segsim rms` gives the figures.
import { html, setChildren } from "#viewer/dom.js";
import { formatNumber } from "#viewer/format.js";
import { LatestCommand, errorOf } from "../engine/command.js";
import { reportTrouble } from "../notices.js";
import { chipWords, launchOf } from "../project/command_lines.js";
import { action, field, hint } from "../widgets.js";
import { WindowPlot, usableRange } from "./window_plot.js";

/** @import { Chip } from "../engine/replies.js" */
/** @import { Page } from "../main.js" */

/**
 * What the page uses of the JSON of `segsim rms`.
 * @typedef {object} Row
 * @property {number} mux
 * @property {string} bias
 * @property {string} inversion
 * @property {number} vlcd
 * @property {number} celsius
 * @property {number} von
 * @property {number} voff
 * @property {number} vth_on
 * @property {number} vth_off
 * @property {number | null} vlcd_min
 * @property {number | null} vlcd_max
 * @property {number} part_vlcd_min
 * @property {number} part_vlcd_max
 * @typedef {{rows: Row[], notes: string[]}} Table
 */

const CELSIUS = { min: -40, max: 85, step: 5 };
/** --vth-off and --vth-on hold at this temperature. */
const THRESHOLD_CELSIUS = 25;

const volts = (/** @type {number} */ value) => `${value.toFixed(2)} V`;
const degrees = (/** @type {number} */ value) => `${formatNumber(value, 0)} °C`;

/** @param {Row} row */
function windowOf(row) {
    const range = usableRange(row);
    return range ? `${range.min.toFixed(2)} to ${volts(range.max)}` : "none";
}

/**
 * @param {string} label
 * @param {(value: number) => string} format
 * @param {() => void} onInput
 */
function slider(label, format, onInput) {
    const input = html("input", { type: "range" });
    const output = html("output", { "aria-hidden": "true" });
    const show = () => {
        output.textContent = format(input.valueAsNumber);
        input.setAttribute("aria-valuetext", output.textContent);
    };
    input.addEventListener("input", () => {
        show();
        onInput();
    });
    const node = field(label, input);
    node.classList.add("slider");
    node.append(output);
    return { node, input, show };
}

/**
 * @param {Row[]} rows
 * @param {Row | undefined} current
 */
function drawTable(rows, current) {
    const cells = (/** @type {Row} */ row) => [
        row.mux === 1 ? "static" : `1:${row.mux}, ${row.bias} bias`,
        volts(row.von), volts(row.voff), windowOf(row)];
    return [
        html("thead", {}, html("tr", {}, ["Drive", "On, RMS", "Off, RMS", "V_LCD that suits"]
            .map((heading) => html("th", { scope: "col" }, heading)))),
        html("tbody", {}, rows.map((row) =>
            html("tr", { "aria-current": row === current && "true" },
                cells(row).map((cell) => html("td", {}, cell))))),
    ];
}

/** @param {Row} row */
function judgementOf(row) {
    const faults = [
        row.von < row.vth_on
        && `lit elements get ${volts(row.von)} and need ${volts(row.vth_on)}, so they fade`,
        row.voff > row.vth_off
        && `the others get ${volts(row.voff)} and show from ${volts(row.vth_off)}, so they ghost`,
        (row.vlcd < row.part_vlcd_min || row.vlcd > row.part_vlcd_max)
        && `V_LCD is outside the part's ${row.part_vlcd_min.toFixed(2)} to ${
            volts(row.part_vlcd_max)}`,
    ].filter(Boolean);
    const range = `At ${degrees(row.celsius)}, ${usableRange(row)
        ? `the V_LCD that suits is ${windowOf(row)}`
        : "no V_LCD that the part takes suits this drive"}.`;
    const isGood = faults.length === 0;
    const here = isGood ? "lit elements are dark and the others clear" : faults.join("; ");
    return { isGood, text: `${range} Here ${here}.` };
}

export class VoltagePanel {
    #page;
    #vlcd = slider("V_LCD", volts, () => this.#apply());
    #celsius = slider("Temperature", degrees, () => this.#apply());
    #judgement = html("p", { class: "judgement", role: "status" });
    #table = html("table", { "aria-label": "RMS voltages in each drive mode" });
    #notes = hint();
    #absent = hint("The sliders work on a board that has run.");
    #controls = html("div", { class: "stack voltage of-run" });
    #plot = new WindowPlot();
    #tableMaker = new LatestCommand();
    #plotMaker = new LatestCommand();
    /** @type {{chip: Chip, celsius: number} | undefined} As the run began. */
    #nominal;
    #measured = "";
    #number = 0;
    #isApplying = false;

    /** @param {Page} page */
    constructor(page) {
        const { bench, store } = page;
        const keep = () => {
            const others = chipWords(store.project).slice(1).filter((key) => !/^vlcd=/i.test(key));
            store.change({ keys: [...others, `vlcd=${this.#vlcd.input.value}V`].join(", ") });
        };
        this.#page = page;
        Object.assign(this.#celsius.input, { ...CELSIUS, step: 1 });
        this.node = html("div", {}, this.#absent, this.#controls);
        this.#controls.append(
            html("div", { class: "sliders" }, this.#vlcd.node, this.#celsius.node),
            this.#judgement, this.#plot.node, html("div", { class: "scrolls" }, this.#table),
            this.#notes,
            html("div", { class: "toolbar links" },
                action("Give the chip this V_LCD", keep, "quiet"),
                action("Back to the board's values", () => {
                    this.#reset();
                    this.#apply();
                }, "quiet")));
        bench.on("view", () => this.#takeRun());
        new IntersectionObserver(() => this.#takeRun()).observe(this.node);
    }

    #takeRun() {
        const { number, board, view, isViewOld, isLive, phase } = this.#page.bench;
        const chip = board?.chips[0];
        if (isViewOld)
            return;
        this.#controls.hidden = !chip || !view;
        this.#absent.hidden = !this.#controls.hidden;
        if (!chip || !view)
            return;
        if (number !== this.#number || (!isLive && phase !== "over")) {
            this.#number = number;
            this.#nominal = { chip, celsius: view.celsius };
            this.#reset();
        }
        const key = [number, chip.mux, chip.bias, chip.inversion].join();
        if (this.node.offsetParent && key !== this.#measured) {
            this.#measured = key;
            reportTrouble(Promise.all([this.#makePlot(chip), this.#makeTable()]));
        }
    }

    #reset() {
        const { vlcd = 0 } = this.#nominal?.chip ?? {};
        const max = Math.ceil(Math.max(vlcd, 3.3) * 1.6);
        Object.assign(this.#vlcd.input, { min: 1, max, step: 0.01, value: vlcd });
        this.#celsius.input.value = String(this.#nominal?.celsius);
        this.#vlcd.show();
        this.#celsius.show();
    }

    /** A drag gives many values. Only the latest is applied once the board is free. */
    #apply() {
        const values = () => [this.#vlcd.input.valueAsNumber, this.#celsius.input.valueAsNumber];
        const applyUntilCurrent = async () => {
            for (let applied = ""; applied !== values().join();) {
                applied = values().join();
                const table = this.#makeTable();
                reportTrouble(table);
                await this.#page.bench.act("set_conditions", ...values());
                await Promise.allSettled([table]);
            }
        };
        if (this.#isApplying)
            return;
        this.#isApplying = true;
        reportTrouble(applyUntilCurrent().finally(() => this.#isApplying = false));
    }

    /** A scenario may rate its glass for a voltage of its own, which only the thresholds tell. */
    #boardOptions() {
        const { bench: { board }, store: { project } } = this.#page;
        const { part, vdd, vlcd, vth_off, vth_on } = this.#nominal?.chip ?? {};
        const givesThresholds = board?.has_own_glass && project.source !== "text"
            && this.#nominal?.celsius === THRESHOLD_CELSIUS;
        return [`--chip=${part},vdd=${vdd}V,vlcd=${vlcd}V`, `--glass=${board?.glass ?? "grid"}`,
            ...givesThresholds
                ? [`--vth-off=${vth_off?.toFixed(4)}V`, `--vth-on=${vth_on?.toFixed(4)}V`]
                : []];
    }

    /**
     * @param {LatestCommand} maker
     * @param {string[]} options
     * @returns {Promise<Table>}
     */
    async #sweep(maker, options) {
        const { project } = this.#page.store;
        const args = ["rms", ...this.#boardOptions(), "--quiet", "--json", "-", ...options];
        const { status, stdout, stderr } = await maker.run(launchOf(project, args));
        return status === 0 ? JSON.parse(stdout) : { rows: [], notes: [errorOf(stderr)] };
    }

    /** @param {Chip} chip */
    async #makePlot({ mux, bias, inversion }) {
        const { rows } = await this.#sweep(this.#plotMaker, [`--mux=${mux}`, `--bias=${bias}`,
            `--inversion=${inversion}`,
            `--temperature=${CELSIUS.min}:${CELSIUS.max}:${CELSIUS.step}`]);
        this.#plot.setRows(rows);
    }

    async #makeTable() {
        const [vlcd, celsius] = [this.#vlcd.input.valueAsNumber, this.#celsius.input.valueAsNumber];
        const { mux, bias, inversion } = this.#page.bench.board?.chips[0] ?? {};
        this.#plot.setPoint(celsius, vlcd);
        const { rows, notes } = await this.#sweep(this.#tableMaker,
            [`--vlcd=${vlcd}V`, `--temperature=${celsius}`, `--inversion=${inversion}`]);
        const current = rows.find((row) => row.mux === mux && row.bias === bias);
        const { isGood, text } = current ? judgementOf(current) : { isGood: false, text: "" };
        setChildren(this.#table, drawTable(rows, current));
        this.#judgement.textContent = text;
        this.#judgement.className = `judgement ${isGood ? "passed" : "warning"}`;
        this.#notes.textContent = notes
            .map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`).join(" ");
    }
}
