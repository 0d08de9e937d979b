// The web page with a board, a scenario, a text and a capture, and what can be taken away of each.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { pageTest, run, scratch, write } from "./kit.js";
import {
    chooseBoard, chooseExample, drop, editor, openPage, paste, press, runSavedScenario, save, sees,
    seesNotice, seesOpacity, seesReading, seesStatus, showTab,
} from "./user.js";
import { card, darkElements } from "./viewer.js";

const TABLE = `\tSEG0\tSEG1\tSEG2
COM0\t1D\t1DP\tBAT
COM1\t1E\t1C\tALARM
COM2\t1G\t1B\t
COM3\t1F\t1A\t
`;
const LIGHT_FIRST = "i2c write 38 02 01\ni2c write 38 04 01\nwait 200ms\nexpect lit COM0/SEG0\n";

/** The least that makes a workbook, from cells between tabs. */
function writeWorkbook(name, table) {
    const main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    const types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    const links = (type, target) =>
        `<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>
        <Relationship Id='r1' Type='${types}/${type}' Target='${target}'/></Relationships>`;
    const rows = table.split("\n").map((line) => `<row>${line.split("\t")
        .map((text) => `<c t='inlineStr'><is><t>${text}</t></is></c>`).join("")}</row>`);
    const parts = {
        "_rels/.rels": links("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links("worksheet", "worksheets/sheet1.xml"),
        "xl/workbook.xml": `<workbook ${main} xmlns:r='${types}'>
            <sheets><sheet name='Pins' sheetId='1' r:id='r1'/></sheets></workbook>`,
        "xl/worksheets/sheet1.xml":
            `<worksheet ${main}><sheetData>${rows.join("")}</sheetData></worksheet>`,
    };
    write(name, zipSync(Object.fromEntries(
        Object.entries(parts).map(([path, text]) => [path, strToU8(text)]))));
}

pageTest("a chosen board shows a sample, and a text gives its bytes and header", async (open) => {
    const page = await openPage(open);
    await chooseBoard(page, "ht1621", "lcd-s401m16kr");
    await seesReading(page, "12:34");
    await seesStatus(page, "Shown");

    await page.getByLabel("Text to show").fill("-1.5");
    await seesReading(page, "-1.5");
    const board = "--chip ht1621 --glass lcd-s401m16kr";
    const bytes = page.getByRole("region", { name: "The bytes to send" });
    await sees(page, ".listing", "-1.5");
    assert.equal(await bytes.textContent(), run(`segsim encode ${board} -- -1.5`).stdout);
    assert.match(await runSavedScenario(page), /passed; 2 of 2/);
    await page.getByText("A C header with").click();
    await sees(page, ".listing", "#define");
    const [header] = await Promise.all([page.waitForEvent("download"), press(page, "Save it")]);
    assert.equal(readFileSync(await header.path(), "utf8"),
        run(`segsim encode --header ${board}`).stdout);

    await page.getByLabel("Text to show").fill("123456");
    await seesStatus(page, /Cannot run.*the glass cannot show/);
    assert.deepEqual(await darkElements(page), []);
    assert.ok(await bytes.isHidden());

    await page.getByLabel("Text to show").fill("");
    await chooseBoard(page, "pca8561a", "grid");
    await sees(page, ".listing", "expect lit COM0/SEG0");
    await page.locator("[data-element='1']").click();
    await sees(page, ".listing", "expect lit COM0/SEG0 COM0/SEG1");
    await sees(page, ".listing", "i2c write 38 04 03 00");
    await press(page, "Switch COM0/SEG0 off");
    await sees(page, ".listing", "i2c write 38 04 02 00");
    await press(page, "Edit as a scenario");
    await seesStatus(page, "Passed");
    assert.match(await editor(page).innerText(), /38 04 02 00/);
});

pageTest("a table is pasted or dropped, and says how it was read", async (open) => {
    const page = await openPage(open);
    await press(page, "Paste a table");
    await seesStatus(page, "No glass yet");
    assert.ok(await card(page, "Glass").locator(".glass").isHidden());
    await paste(page, "Pin table", TABLE.replace("1C", "1A"));
    await sees(page, ".problem", /my\.glass:\d+: .*1A/);
    await page.locator(".cm-lintRange-error").waitFor();
    await paste(page, "Pin table", TABLE);
    await seesReading(page, "1");
    await sees(page, ".facts", /Icons\s*BAT, ALARM/);

    write("art.svg", `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10">
        <rect id="1B" width="9" height="9"/><rect id="BAT" x="20" width="9" height="9"/></svg>`);
    await drop(page, "art.svg");
    await sees(page, ".hint", /shapes for 2 elements, and none for .*ALARM/);
    await seesStatus(page, "Shown");
    assert.equal((await darkElements(page)).length, 1);
    assert.match(await runSavedScenario(page), /passed/);

    write("sheet.csv", Buffer.from(`\uFEFF${TABLE.replace("BAT", "µA")}`, "utf16le"));
    await drop(page, "sheet.csv");
    await sees(page, ".facts", /Icons\s*µA, ALARM/);
    assert.match(await editor(page, "Pin table").innerText(), /µA/);

    writeWorkbook("book.xlsx", TABLE.replace("BAT", "BOOK"));
    await drop(page, "book.xlsx");
    await sees(page, ".facts", /Icons\s*BOOK, ALARM/);
    await seesReading(page, "1");
    await drop(page, "art.svg");
    await seesNotice(page, "book.xlsx does not name art.svg");

    run(`cp "$SOURCE"/examples/climate/* .`);
    await drop(page, "climate.scn", "climate.svg", "climate.glass");
    await seesStatus(page, "Passed");
    await sees(page, ".remark", "The scenario names its own chip");
    assert.doesNotMatch(await card(page, "Results").innerText(), /--chip|--glass/);
    assert.match(await runSavedScenario(page), /passed/);
});

pageTest("a scenario's errors are marked, and no earlier result stays on show", async (open) => {
    const page = await openPage(open);
    await chooseExample(page, "A glass that stays blank");
    await seesStatus(page, "Failed");
    await sees(page, ".why", "never had its display enabled");
    await sees(page, ".event", /no-ack.*70h is its 8-bit form/);
    await sees(page, ".cm-lintRange-warning", "i2c write 70 02 01");
    await sees(page, ".cm-lintRange-error", "expect text");
    await sees(page, ".log-entry", /NACK|not acknowledged/i);

    await paste(page, "Scenario", LIGHT_FIRST);
    await seesStatus(page, /Passed\s*1 of 1 met/);
    assert.equal(await page.locator(".why:visible, .cm-lintRange").count(), 0);
    assert.match(await runSavedScenario(page), /passed; 1 of 1/);

    await editor(page).pressSequentially("wiat 1s");
    assert.doesNotMatch(await page.locator(".status").innerText(), /Passed/);
    await seesStatus(page, /Cannot run.*blank\.scn:5: .*'wiat'/);
    assert.equal(await page.locator(".cm-lintRange-error").textContent(), "wiat 1s");
    assert.deepEqual(await darkElements(page), []);
    assert.equal(await page.locator(".event:visible, .log-entry:visible").count(), 0);

    await paste(page, "Scenario", "i2c write 38 02 01\ni2c write 38 04 01\n");
    await seesStatus(page, /Ran to its end\s*nothing was checked/);
    await sees(page, ".why", "wait longer");

    await paste(page, "Scenario", "repeat 1000000000\ni2c write 38 04 01\nwait 1ms\nend\n");
    await seesStatus(page, /Running.*simulated/);
    await press(page, "Stop");
    await seesStatus(page, /Interrupted|Stopped/);
    await press(page, "Run again");
    await seesStatus(page, /Running.*simulated/);
    await chooseExample(page, "NXP's driver, as a scenario");
    await seesReading(page, "TEST");
    await seesStatus(page, "Passed");
});

pageTest("elements are measured, V_LCD is chosen, and the files are saved", async (open) => {
    const page = await openPage(open);
    await chooseExample(page, "NXP's driver, as a scenario");
    await paste(page, "Scenario", LIGHT_FIRST);
    await seesStatus(page, /Passed\s*1 of 1 met/);

    // At 1:4 and 1/3 bias, an element gets 0.577 or 0.333 of V_LCD.
    await page.locator("[data-element='0']").click();
    await sees(page, ".probe", /register 04h, bit 0 · 1\.905 V RMS/);
    await sees(page, ".scope .figures", /RMS1\.905 V.*COM0\/SEG0/);
    const ticks = () => page.locator(".scope .tick").allTextContents();
    const whole = await ticks();
    await press(page, "Zoom into the scope");
    assert.notDeepEqual(await ticks(), whole);

    assert.equal(await save(page, "Waveforms"), "waves.zip");
    write("same.scn", LIGHT_FIRST);
    run(`python3 -m zipfile -e waves.zip saved && vcd2fst saved/waves.vcd saved/waves.fst &&
        segsim run same.scn --chip pca8561a --glass pca8561-ard --vcd waves.vcd --probe 1AP &&
        cmp waves.vcd saved/waves.vcd && cmp waves.gtkw saved/waves.gtkw`);
    const picture = await save(page, "Picture");
    assert.match(run(`identify -format '%m %w %k' ${picture}`).stdout, /^PNG 1600 \d\d+$/);
    const report = JSON.parse(readFileSync(scratch(await save(page, "Report as JSON"))));
    assert.equal(report.passed, true);
    const reportPage = await open(await save(page, "Report"));
    assert.equal(await reportPage.locator("h1").textContent(), "Passed");
    assert.deepEqual(await darkElements(reportPage), [0]);

    await showTab(page, "Choose V_LCD");
    await sees(page, ".judgement.passed", /the V_LCD that suits is 2\.\d+ to 3\.\d+ V/);
    await sees(page, ".voltage tr[aria-current]", /1:4, 1\/3 bias1\.91 V1\.10 V/);
    await seesOpacity(page, 0, 0.9, 1);
    await page.getByRole("slider", { name: "V_LCD" }).fill("2.4");
    await sees(page, ".judgement.warning", /get 1\.39 V.*fade/);
    await sees(page, ".remark", "the sliders' values");
    await seesOpacity(page, 0, 0.1, 0.6);
    await page.getByRole("slider", { name: "V_LCD" }).fill("4.8");
    await sees(page, ".judgement.warning", /get 1\.60 V.*ghost/);
    await seesOpacity(page, 1, 0.4, 1);
    await page.getByRole("slider", { name: "V_LCD" }).fill("5.8");
    await sees(page, ".judgement.warning", /outside the part's 1\.80 to 5\.50 V/);
    await sees(page, ".voltage tbody tr", /static.* to 5\.50 V/);
    await press(page, "Back to the board's values");
    await page.getByRole("slider", { name: "Temperature" }).fill("-40");
    await sees(page, ".judgement.warning", /At −40 °C.*fade/);
    await page.getByRole("slider", { name: "V_LCD" }).fill("3");
    await press(page, "Give the chip this V_LCD");
    await sees(page, ".voltage tr[aria-current]", /1\.73 V1\.00 V/);
    assert.equal(await page.getByLabel("Its settings").inputValue(), "vlcd=3V");
});

pageTest("captures are dropped and logs are pasted", async (open) => {
    run(`segsim run "$SOURCE"/examples/pca8561.scn --vcd all.vcd &&
        sigrok-cli -i all.vcd -I vcd:downsample=500 -C scl,sda -o boot.sr &&
        sigrok-cli -i boot.sr -O csv > boot.csv && sigrok-cli -i boot.sr -O vcd > boot.vcd &&
        gzip -k boot.vcd`);
    const page = await openPage(open);
    await chooseExample(page, "A glass that stays blank");
    for (const name of ["boot.sr", "boot.vcd", "boot.csv", "boot.vcd.gz"]) {
        await drop(page, name);
        await sees(page, ".drop-zone b", name);
        if (name === "boot.sr")
            await seesNotice(page, "The board is still the example's");
        await seesStatus(page, "Ran to its end");
        await seesReading(page, "TEST");
        await sees(page, ".log-entry", "Display_ctrl_1");
    }
    assert.match(await runSavedScenario(page), /text: "TEST"[^]*passed/);

    await paste(page, "Pasted log", "write to 0x38 ack data: 0x02 0x01\n"
    + "write to 0x38 ack data: 0x04 0x01\n");
    await seesStatus(page, "Ran to its end");
    assert.deepEqual(await darkElements(page), [0]);
    assert.match(await runSavedScenario(page), /passed/);
});
