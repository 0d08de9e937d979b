// Runs the project, and keeps what the page shows of the run. Firmware runs in real time, and any
// other traffic as fast as it can.
import { Closed, Command, LatestCommand, errorOf } from "./engine/command.js";
import { SAMPLES, bareRunOf, encodingOf, runOf } from "./project/command_lines.js";

/** @import { Turn } from "./engine/process.js" */
/** @import { Action, Board, Element, Now, View } from "./engine/replies.js" */
/** @import { Project } from "./project/project.js" */

/**
 * "over" is a run with a verdict, and "stopped" one that had to be ended without.
 * @typedef {"starting" | "running" | "paused" | "over" | "stopped" | "error"} Phase
 * @typedef {"phase" | "view" | "now" | "preview"} News
 */

export const REPORT_FILES = { html: "report.html", json: "report.json" };
/** The whole view is fetched at most this often, and for at most a fifth of the time. */
const VIEW_PERIOD_MS = 250;
/** The last run's view is taken away if the next has none by then. Until then it is dimmed. */
const OLD_VIEW_MS = 600;
/** A run that has not answered Stop by then is ended without its results. */
const STOP_GRACE_MS = 1500;
/** A board that is further behind the clock than this does not try to catch up. */
const MAX_LAG_S = 0.1;
const MAX_MESSAGES = 1 << 16;

const nextFrame = () => new Promise(requestAnimationFrame);

export class Bench {
    /** @type {Phase} */
    phase = "starting";
    /** @type {View | null} After an error, that of the board without traffic, if there is one. */
    view = null;
    /** Whether the view is that of an earlier run. */
    isViewOld = false;
    /** @type {View | null} Of a run that is over, under other conditions than its own. */
    preview = null;
    /** @type {Board | null} */
    board = null;
    /** @type {Now | null} Of firmware, between views. */
    now = null;
    /** @type {ReturnType<typeof runOf> | null} */
    launch = null;
    /** @type {Action[]} What the user has done to running firmware. */
    actions = [];
    /** @type {Set<string>} The files of the project that the run has read. */
    filesRead = new Set();
    /** What the command has written to standard error. */
    messages = "";
    /** Why it cannot run. */
    error = "";
    /** The scenario that `encode` has made of a text. */
    encoded = "";
    /** @type {typeof SAMPLES[number] | null} What it was made of, if the user has given nothing. */
    sample = null;
    /** Counts the runs. */
    number = 0;

    #encoder = new LatestCommand();
    /** @type {Command | undefined} */
    #command;
    /** @type {[News, () => void][]} */
    #listeners = [];
    #viewDue = 0;
    #endPause = () => {};

    get isLive() {
        return Boolean(this.launch?.hasConsole) && ["running", "paused"].includes(this.phase);
    }

    /** Whether the view is of traffic that has run on this board. */
    get hasResults() {
        return this.view !== null && Boolean(this.launch?.hasTraffic) && !this.isViewOld;
    }

    /**
     * @param {News} news
     * @param {() => void} listener
     */
    on(news, listener) {
        this.#listeners.push([news, listener]);
    }

    /**
     * Ends the last run at once, and begins the next.
     * @param {Project} project
     * @param {number} [delay] In milliseconds.
     */
    start(project, delay = 0) {
        this.#abandon();
        this.#enter("starting");
        this.#later(delay, () => this.#begin(project));
        this.#later(delay + OLD_VIEW_MS, () => this.isViewOld && this.#setView(null));
    }

    /** Ends a run as Ctrl-C does. */
    stop() {
        const giveUp = () => {
            if (this.phase !== "starting" && this.phase !== "running")
                return;
            this.#abandon();
            this.#setView(null);
            this.#enter("stopped");
        };
        this.#command?.ask("interrupt").catch(() => {});
        this.#later(this.phase === "running" ? STOP_GRACE_MS : 0, giveUp);
    }

    togglePause() {
        if (!this.isLive)
            return;
        this.#enter(this.phase === "paused" ? "running" : "paused");
        this.#endPause();
    }

    /**
     * Does something to the board. Rejects with the engine's message if that cannot be done.
     * @param {"press" | "send" | "set_conditions"} name
     * @param {(number | string)[]} values
     */
    async act(name, ...values) {
        const command = this.#command;
        if (!command || !(this.isLive || this.phase === "over"))
            return null;
        /** @type {Action} */
        const action = await command.ask(name, ...values);
        if (action.error)
            throw new Error(action.error);
        if (this.isLive) {
            this.actions.push(action);
        } else {
            this.preview = await command.ask("view");
            this.#tell("preview");
        }
        return action;
    }

    /**
     * @param {number} index
     * @returns {Promise<Element | null>}
     */
    async element(index) {
        return this.isViewOld ? null : await this.#command?.ask("element", index) ?? null;
    }

    /**
     * A file that the run has written.
     * @param {string} path
     */
    async read(path) {
        return this.phase === "over" ? await this.#command?.read(path) ?? null : null;
    }

    #abandon() {
        this.number++;
        this.#encoder.close();
        this.#command?.close();
        this.#command = undefined;
        this.#endPause();
        this.now = this.preview = this.launch = this.sample = null;
        this.messages = this.error = this.encoded = "";
        this.actions = [];
        this.filesRead = new Set();
        this.isViewOld = this.view !== null;
    }

    /**
     * Does nothing if another run has begun by then.
     * @param {number} delay
     * @param {() => unknown} step
     */
    #later(delay, step) {
        const { number } = this;
        setTimeout(() => number === this.number && step(), delay);
    }

    /** @param {Project} project */
    async #begin(project) {
        const { number } = this;
        try {
            if (project.source === "text")
                await this.#encode(project);
            await this.#run(runOf(project, this.encoded));
        } catch (error) {
            if (!(error instanceof Closed) && number === this.number)
                await this.#fail(project, /** @type {Error} */ (error).message);
        }
    }

    /**
     * Without a text or elements, it takes the first sample that the glass can show.
     * @param {Project} project
     */
    async #encode(project) {
        const samples = project.text || project.on ? [null] : SAMPLES;
        for (const sample of samples) {
            const { status, stdout, stderr } = await this.#encoder
                .run(encodingOf({ ...project, ...sample }));
            this.messages = stderr;
            if (status === 0) {
                this.encoded = stdout;
                this.sample = sample;
                return;
            }
        }
        throw new Error(errorOf(this.messages));
    }

    /** @param {ReturnType<typeof runOf>} launch */
    async #run(launch) {
        // --html has the run recorded. The JSON report comes from a second run when the user asks
        // for it, unless the run is live, and so cannot be repeated exactly.
        const ifLive = launch.hasConsole ? ["--window", "--json", REPORT_FILES.json] : [];
        const args = [...launch.args, "--html", REPORT_FILES.html, ...ifLive];
        const command = this.#command = new Command({ ...launch, args });
        this.launch = launch;
        let turn = this.#take(await command.resume());
        if (turn.phase === "running") {
            this.board = await command.ask("board");
            this.#viewDue = performance.now() + (launch.hasConsole ? 0 : VIEW_PERIOD_MS);
            this.#enter("running");
            turn = await (launch.hasConsole ? this.#runLive(command) : this.#runThrough(command));
        }
        if (turn.phase !== "over")
            throw new Error(errorOf(this.messages));
        await this.#fetchView(command);
        this.#enter("over");
    }

    /** @param {Command} command */
    async #runThrough(command) {
        for (;;) {
            const turn = this.#take(await command.resume());
            if (turn.phase !== "running")
                return turn;
            if (performance.now() >= this.#viewDue)
                await this.#fetchView(command);
        }
    }

    /** @param {Command} command */
    async #runLive(command) {
        let wall = performance.now();
        for (let due = 0; ;) {
            if (this.phase === "paused") {
                await this.#holdWhilePaused(command);
                wall = performance.now();
            }
            const elapsed = (performance.now() - wall) / 1000;
            wall = performance.now();
            due = Math.min(due + elapsed, (this.now?.time_s ?? 0) + MAX_LAG_S);
            const turn = this.#take(await command.resume(due));
            if (turn.phase !== "running")
                return turn;
            const now = this.now = /** @type {Now} */ (await command.ask("now"));
            if (now.picture && performance.now() >= this.#viewDue)
                await this.#fetchView(command);
            this.#tell("now");
            if (now.time_s >= due - 1e-6)
                await nextFrame();
        }
    }

    /** @param {Command} command */
    async #holdWhilePaused(command) {
        await this.#fetchView(command);
        if (this.phase === "paused")
            await new Promise((resolve) => this.#endPause = () => resolve(null));
    }

    /** @param {Command} command */
    async #fetchView(command) {
        const began = performance.now();
        const [view, board] = await Promise.all([command.ask("view"), command.ask("board")]);
        this.board = board;
        // The first view of a run takes longest, since its glass is drawn.
        const isFirst = !this.view || this.isViewOld;
        if (view.pictures.length > 0)
            this.#setView(view);
        const cost = isFirst ? 0 : performance.now() - began;
        this.#viewDue = began + Math.max(VIEW_PERIOD_MS, 5 * cost);
    }

    /** @param {View | null} view */
    #setView(view) {
        // The viewer draws a glass again only if it is another object.
        if (view && this.view && JSON.stringify(this.view.glass) === JSON.stringify(view.glass))
            view.glass = this.view.glass;
        this.view = view;
        this.isViewOld = false;
        this.#tell("view");
    }

    /** @param {Turn} turn */
    #take(turn) {
        const all = this.messages + turn.stderr;
        this.messages = all.length > MAX_MESSAGES
            ? `${all.slice(0, MAX_MESSAGES / 2)}\n${all.slice(-MAX_MESSAGES / 2)}`
            : all;
        turn.filesRead.forEach((path) => this.filesRead.add(path));
        return turn;
    }

    /**
     * The glass is still shown, without traffic, unless the error lies in the board.
     * @param {Project} project
     * @param {string} error
     */
    async #fail(project, error) {
        const { number } = this;
        this.#command?.close();
        const command = this.#command = new Command(bareRunOf(project));
        const view = await command.viewAtEnd().catch(() => null);
        if (number !== this.number)
            return;
        this.error = error;
        this.launch = this.now = this.board = null;
        this.#setView(view);
        this.#enter("error");
    }

    /** @param {Phase} phase */
    #enter(phase) {
        this.phase = phase;
        this.#tell("phase");
    }

    /** @param {News} news */
    #tell(news) {
        this.#listeners.filter(([wanted]) => wanted === news).forEach(([, listener]) => listener());
    }
}
