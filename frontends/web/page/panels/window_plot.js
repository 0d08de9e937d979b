// The V_LCD that suits at each temperature, as a band, with the sliders' values as a point.
import uPlot from "uplot";
import { onResize } from "#viewer/controls.js";
import { html } from "#viewer/dom.js";
import { formatNumber } from "#viewer/format.js";

/** @import { Row } from "./voltage.js" */

const HEIGHT = 200;

/** A canvas has no style sheet, so each colour is looked up when it is drawn. */
const colour = (/** @type {string} */ name) => () =>
    getComputedStyle(document.documentElement).getPropertyValue(name);

/** @param {(value: number) => string} format */
function axis(format) {
    return {
        stroke: colour("--text-soft"),
        grid: { stroke: colour("--line"), width: 1 },
        ticks: { show: false },
        font: "11px system-ui, sans-serif",
        values: (/** @type {uPlot} */ _, /** @type {number[]} */ ticks) => ticks.map(format),
    };
}

/**
 * The V_LCD that suits the liquid and that the part takes, or null if there is none.
 * @param {Row} row
 */
export function usableRange(row) {
    const min = Math.max(row.vlcd_min ?? Infinity, row.part_vlcd_min);
    const max = Math.min(row.vlcd_max ?? Infinity, row.part_vlcd_max);
    return min <= max ? { min, max } : null;
}

export class WindowPlot {
    #area = html("div");
    node = html("figure", { class: "window-plot" }, this.#area,
        html("figcaption", { class: "hint" },
            "In the green band, lit elements are dark, the others are clear, "
            + "and the part takes the voltage."));

    #point = { celsius: 25, vlcd: 3 };
    #plot = new uPlot({
        width: 300, height: HEIGHT, legend: { show: false }, cursor: { show: false },
        padding: [10, 20, 0, 0],
        scales: { x: { time: false }, y: { range: (_, min, max) => this.#range(min, max) } },
        axes: [{ ...axis((value) => `${formatNumber(value, 0)} °C`), size: 28 },
            { ...axis((value) => `${formatNumber(value, 2)} V`), size: 48 }],
        series: [{}, ...[0, 1].map(() => ({ stroke: colour("--good"), points: { show: false } }))],
        bands: [{ series: [2, 1], fill: colour("--good-wash") }],
        hooks: { draw: [(plot) => this.#drawPoint(plot)] },
    }, [[], [], []], this.#area);

    constructor() {
        onResize(this.#area, () =>
            this.#plot.setSize({ width: this.#area.clientWidth || 300, height: HEIGHT }));
        matchMedia("(prefers-color-scheme: dark)")
            .addEventListener("change", () => this.#plot.redraw());
    }

    /** @param {Row[]} rows */
    setRows(rows) {
        const ranges = rows.map(usableRange);
        this.node.hidden = !ranges.some(Boolean);
        this.#plot.setData([rows.map((row) => row.celsius),
            ranges.map((range) => range?.min ?? null), ranges.map((range) => range?.max ?? null)]);
    }

    /**
     * @param {number} celsius
     * @param {number} vlcd
     */
    setPoint(celsius, vlcd) {
        this.#point = { celsius, vlcd };
        this.#plot.setData(this.#plot.data);
    }

    /**
     * @param {number | null} min
     * @param {number | null} max
     * @returns {[number, number]}
     */
    #range(min, max) {
        const { vlcd } = this.#point;
        const low = min ?? vlcd;
        return [Math.min(low, vlcd) - 0.3, Math.max(Math.min(max ?? vlcd, 2.5 * low), vlcd) + 0.3];
    }

    /** @param {uPlot} plot */
    #drawPoint(plot) {
        const { ctx } = plot;
        ctx.beginPath();
        ctx.arc(plot.valToPos(this.#point.celsius, "x", true),
            plot.valToPos(this.#point.vlcd, "y", true), 5 * devicePixelRatio, 0, 2 * Math.PI);
        ctx.fillStyle = colour("--accent")();
        ctx.fill();
    }
}
