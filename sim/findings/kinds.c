#include "sim/findings/kinds.h"

#include "support/text.h"

/* The symptoms of bytes that a chip decodes differently from how they were meant. */
#define OF_MISREAD_BYTES                                                                           \
    (FINDING_BIT(RESERVED_BITS) | FINDING_BIT(UNKNOWN_COMMAND) | FINDING_BIT(BAD_RESET_CODE) |     \
     FINDING_BIT(WRITE_ONLY) | FINDING_BIT(POINTER_RANGE) | FINDING_BIT(NO_SUBADDRESS) |           \
     FINDING_BIT(ADDRESS_IN_BURST) | FINDING_BIT(NOT_RESET) | FINDING_BIT(OTP_MISSING) |           \
     FINDING_BIT(NEVER_ENABLED) | FINDING_BIT(UNDEFINED_RAM) | FINDING_BIT(OFF_GLASS) |            \
     FINDING_BIT(MUX_MISMATCH) | FINDING_BIT(GHOSTING) | FINDING_BIT(LOW_CONTRAST) |               \
     FINDING_BIT(FLICKER) | FINDING_BIT(NO_CLOCK) | FINDING_BIT(DC_STRESS))
/* The symptoms of a bus that never gets going. */
#define OF_A_DEAD_BUS (FINDING_BIT(NEVER_ADDRESSED) | FINDING_BIT(BUS_TIMEOUT))

#define UNLESS_MEANT "It has caused no warning by the end of the run, so it may be intended."

const struct finding_kind finding_kinds[FINDING_COUNT] = {
    [FINDING_NO_ACK] = {"no-ack", "nobody acknowledges an address",
                        .warns_when = "Nothing acknowledges an I2C address. The message names the "
                                      "address that was probably meant.",
                        .notes_when =
                            "It is part of a bus scan, is for another device in a capture, is the "
                            "first access to a chip with first_nack=1, or is a first transfer to "
                            "00h that gives a Rohm part its first STOP.",
                        .remedy =
                            "Use the 7-bit address, such as 38h and not 70h. Check that the chip's "
                            "keys, such as a0, match its address pins, and that it has V_DD."},
    [FINDING_ADDRESS_CONFLICT] =
        {"address-conflict", "two chips answer the same address",
         .warns_when = "Two chips answer one address together, and no subaddress tells them apart.",
         .notes_when = "The two chips are in one cascade.",
         .remedy = "Strap the address pins differently, with the keys a0, a1, a2 or sa0."},
    [FINDING_NO_POWER] = {"no-power", "a chip is used without V_DD",
                          .warns_when = "A chip without V_DD gets an SPI transfer, or an stm32lcd "
                                        "gets a register write. On I2C this gives no-ack instead.",
                          .remedy = "Switch V_DD on before the first transfer."},
    [FINDING_HELD_IN_RESET] =
        {"held-in-reset", "traffic while RST is low",
         .warns_when = "A transfer comes while RST is low, or RST falls during a transfer.",
         .remedy = "Raise RST before the first transfer. If firmware drives RST, check that --wire "
                   "names the right GPIO."},
    [FINDING_BUSY] = {"busy", "traffic too soon after power-on or a reset",
                      .warns_when =
                          "A transfer comes before the chip is ready after power-on or a reset.",
                      .notes_when = "A PCA8536 is powered down during its OTP refresh.",
                      .remedy = "Wait for as long as the message says after power-on or a reset."},
    [FINDING_NOT_RESET] =
        {"not-reset", "a chip is used without the reset or first command that it needs",
         .warns_when = "A chip with pore=0 is used without a reset, a PCA8536's first command is "
                       "not initialize, or an HT1621's display is switched on without BIAS & COM.",
         .remedy = "Begin with a pulse on RST, or with the command that the message names."},
    [FINDING_BAD_RESET_CODE] =
        {"bad-reset-code", "register 00h gets neither 00h nor 2Ch",
         .warns_when = "Software_reset, register 00h, is written with neither 00h nor 2Ch.",
         .remedy = "Write 2Ch to reset. If no reset was meant, begin the "
                   "transfer with the address of another register."},
    [FINDING_RESERVED_BITS] =
        {"reserved-bits", "bits that must be 0 are set",
         .warns_when =
             "Bits that must be 0 are set, or an stm32lcd is enabled with a reserved DUTY or BIAS.",
         .remedy = "Clear them. --log shows which register or command each byte went to."},
    [FINDING_UNKNOWN_COMMAND] =
        {"unknown-command", "an undefined opcode or value",
         .warns_when = "An opcode or value is undefined, or selects the maker's test mode.",
         .remedy = "Check that the driver is for this part. --log shows how each byte was read."},
    [FINDING_WRITE_ONLY] = {"write-only", "a read of what cannot be read",
                            .warns_when = "The firmware reads a write-only chip or register, or "
                                          "reads another byte after its own NACK.",
                            .remedy = "Keep a copy of the data in the firmware. In a read, "
                                      "acknowledge each byte but the last."},
    [FINDING_POINTER_RANGE] =
        {"pointer-range", "data goes past the end of the RAM, or to a bad pointer",
         .warns_when =
             "Data goes past the end of the RAM, or the pointer is out of range or unknown.",
         .notes_when =
             "Data goes to a PCF8562's columns 32 to 39, zeros go past the end of an HT1621's RAM, "
             "or a transfer wraps round a Rohm part's RAM and overwrites its own data.",
         .remedy = "Load the pointer before the data, and send no more bytes than the RAM holds in "
                   "this mode."},
    [FINDING_NO_SUBADDRESS] =
        {"no-subaddress", "data for a subaddress that no chip has",
         .warns_when = "Display data is for a subaddress that no chip has, or an SPI transfer to a "
                       "PCA8536 does not begin with 20h.",
         .remedy = "Send device-select with the chip's A2 to A0 before each picture, since running "
                   "past the end of the RAM selects the next chip. To a PCA8536, send 20h first."},
    [FINDING_ADDRESS_IN_BURST] =
        {"address-in-burst", "one transfer looks like pairs of address and value",
         .notes_when = "One transfer looks like pairs of a register's address and its value.",
         .remedy = "Send only the first register's address, since the pointer counts up by itself. "
                   "Or send each pair as a transfer of its own."},
    [FINDING_OTP_MISSING] =
        {"otp-missing", "display enabled without OTP-refresh",
         .warns_when = "A PCA8536 is enabled without OTP-refresh.",
         .remedy = "Send OTP-refresh after initialize, before the display is enabled."},
    [FINDING_UNDEFINED_RAM] =
        {"undefined-ram", "the glass shows RAM that was never written",
         .warns_when = "The glass shows RAM that was never written, for a whole drive period.",
         .notes_when = "No glass is given, so those outputs may be unused. Or the firmware reads "
                       "such RAM from a Holtek part.",
         .remedy = "The RAM is random at power-on. Write all that the glass is wired to before you "
                   "enable the display."},
    [FINDING_NEVER_ENABLED] =
        {"never-enabled", "RAM was written, but the display was never on",
         .warns_when =
             "RAM was written, but the display was never on by the end of the run. A capture with "
             "no set-up in it is exempt, since it may have begun after the set-up.",
         .remedy = "Set the display's enable bit, which the message names. If the "
                   "firmware does that later, give it a longer --for."},
    [FINDING_NEVER_ADDRESSED] =
        {"never-addressed", "the firmware or capture never addressed a chip",
         .notes_when = "The run ends, and the firmware or capture has never addressed a chip.",
         .remedy = "Check the bus and the address, and --wire or --map. If "
                   "the firmware starts slowly, give it a longer --for."},
    [FINDING_OFF_GLASS] =
        {"off-glass", "the firmware sets only bits that the glass lacks",
         .notes_when = "At the end of the run, the firmware has set bits only for outputs that "
                       "the glass is not wired to.",
         .remedy = "Compare the SEG numbers of the glass's table with the pointer that the "
                   "firmware loads. 'segsim list GLASS-FILE' shows how the table was read."},
    [FINDING_BUS_TIMING] =
        {"bus-timing", "a timing limit of the data sheet is broken",
         .warns_when =
             "A timing limit of the bus, RST, CLK or SYNC is broken, data is read before it is "
             "valid, or the firmware still drives the data line when the chip begins to send.",
         .notes_when = "A BU9795A's CSB rises while SCL is high, an HT1621 is read too soon after "
                       "RD falls, an STM32's LCDCLK is too fast, or a Linux program pauses inside "
                       "a transfer to an HT1622.",
         .remedy =
             "Slow the bus, or wait at the edge that the message names. On SPI, use mode 0 or 3."},
    [FINDING_BUS_TIMEOUT] =
        {"bus-timeout", "an I2C line is held low for 25 ms",
         .warns_when = "An I2C line of a PCA8536 is low for 25 ms.",
         .remedy = "End each transfer with STOP, and do not sleep or wait inside one."},
    [FINDING_BUS_STUCK] =
        {"bus-stuck", "a line of the bus, or SYNC, stays low",
         .warns_when =
             "A chip holds SDA low against a START, SYNC is held low for 25 ms, or CE is tied low.",
         .notes_when =
             "A read ends without a NACK while the chip sends a 0, CE has fallen and never rises, "
             "or the CPU halts or stops its clocks in the middle of a transfer.",
         .remedy = "Answer the last byte of a read with NACK. To free the bus, clock SCL nine "
                   "times and send STOP. Finish each transfer before a sleep. Do not drive SYNC."},
    [FINDING_SPIKE] = {"spike", "an SCL pulse is too short to pass the input filter",
                       .notes_when = "An SCL pulse is too short for the 50 ns filter.",
                       .remedy = "The chip ignores it. If it was meant as a clock, make it longer; "
                                 "in a capture, look for ringing."},
    [FINDING_FLOATING_INPUT] = {"floating-input",
                                "SPI data is taken from a line that nobody drives",
                                .warns_when =
                                    "A chip takes an SPI byte from a data line that nobody drives.",
                                .remedy =
                                    "Make the data pin an output while writing, and check that the "
                                    "read bit of the first byte is not set by mistake."},
    [FINDING_CLOCK_CONFLICT] =
        {"clock-conflict", "CLK has two drivers, or a clock is not shared or not used",
         .warns_when = "The board drives CLK while the chip drives it too.",
         .notes_when =
             "That outside clock may be meant for another chip. Or two chips share a glass but not "
             "an oscillator, or a chip has a clock on CLK that it does not use.",
         .remedy = "In a cascade, give all chips but the first osc=1. Do not drive CLK while a "
                   "chip puts its own clock out there."},
    [FINDING_NO_CLOCK] =
        {"no-clock", "display enabled with no clock",
         .warns_when = "The display or PWM runs on an external clock that stands "
                       "still, or an STM32's LCD controller lacks a clock.",
         .notes_when = "An HT1621 is set to use a crystal, which a real board may lack. Or an "
                       "STM32's LCD is written before it has a clock, but is enabled all the same.",
         .remedy = "Choose the internal oscillator, or start the clock first. In a scenario, "
                   "'clock' does that. On an STM32, start LSE or LSI, choose it with RTCSEL, and "
                   "set LCDEN in RCC."},
    [FINDING_DC_STRESS] =
        {"dc-stress", "more than 50 mV DC across an element for a second",
         .warns_when =
             "An element has more than 50 mV DC for a second. Or it averages that over a second, "
             "because the display is switched off or reset in mid-frame four times or more.",
         .remedy = "Keep the clock running while the display is on, change only the RAM at each "
                   "update, and enable all chips of a glass together. DC damages the liquid."},
    [FINDING_SUPPLY_RANGE] =
        {"supply-range", "a supply is outside its range",
         .warns_when = "V_DD or V_LCD is outside the part's range, V_LCD is too high or too low "
                       "for this V_DD, or V_LCD is too low for the bias or power mode.",
         .remedy = "Set vdd and vlcd within the ranges that 'segsim list PART' gives."},
    [FINDING_SUPPLY_ORDER] =
        {"supply-order", "supplies in the wrong order, or cut while in use",
         .notes_when = "A PCA8536 loses power without being put in power-down mode first.",
         .warns_when =
             "A chip has V_LCD without V_DD, or loses power with its display on. A PCF8562 or "
             "PCA8536 is used without V_LCD. One of those, or an enabled PCA8561, is left without "
             "V_LCD for a second. Or an HT1622's V_DD is off for less than 20 ms.",
         .remedy =
             "Switch the display off before its supplies, and switch V_DD and V_LCD together."},
    [FINDING_GHOSTING] = {"ghosting", "V_off is above the liquid's vth_off",
                          .warns_when = "An element that is off has an RMS voltage above the "
                                        "liquid's threshold, vth_off, and so shows faintly.",
                          .remedy =
                              "Lower V_LCD or check the bias, and give the glass its rated "
                              "voltage. 'segsim rms --glass GLASS' gives the V_LCD that suits it."},
    [FINDING_LOW_CONTRAST] = {"low-contrast", "V_on is below the liquid's vth_on",
                              .warns_when =
                                  "An element that is on has an RMS voltage below the liquid's "
                                  "saturation voltage, vth_on, and so looks pale.",
                              .remedy = "Raise V_LCD or check the mode and the bias. 'segsim rms "
                                        "--glass GLASS' gives the V_LCD that suits the glass."},
    [FINDING_MUX_MISMATCH] =
        {"mux-mismatch", "the drive mode does not fit the glass",
         .warns_when = "The drive mode does not fit the glass's backplanes, or the glass is wired "
                       "to a SEG that the chip lacks in this mode or package.",
         .notes_when = "A PCA8536 swaps its backplanes, by BPS, with the display on.",
         .remedy = "Set the mode that has as many backplanes as the glass. "
                   "'segsim list GLASS-FILE' names it.",
         .explains = FINDING_BIT(GHOSTING) | FINDING_BIT(LOW_CONTRAST)},
    [FINDING_FLICKER] = {"flicker", "the waveforms repeat at less than 30 Hz",
                         .warns_when = "The waveforms repeat at less than 30 Hz. The slower rates "
                                       "that Rohm's data sheets recommend are exempt.",
                         .remedy = "Raise the frame rate, or use line inversion. With frame "
                                   "inversion, the waveforms repeat only every second frame."},
    [FINDING_PWM_BEAT] = {"pwm-beat", "PWM within 50 Hz of a multiple of the frame rate",
                          .warns_when =
                              "The PWM frequency is within 50 Hz of a multiple of the frame rate.",
                          .notes_when =
                              "The frame rate is within 50 Hz of a multiple of the PWM frequency.",
                          .remedy = "Choose another PWM frequency or frame rate."},
    [FINDING_REPLAY_MISMATCH] = {"replay-mismatch", "the captured chip and the model differ",
                                 .warns_when =
                                     "A captured ACK or read byte differs from the model's.",
                                 .remedy = "Check the part and its keys against the real board, "
                                           "and that the capture begins at power-on."},
    [FINDING_TOO_EARLY] =
        {"too-early", "an expectation held only because it was checked too soon",
         .warns_when = "An expectation held only because it was checked before the glass or the "
                       "firmware could follow, or after an input that the firmware never saw.",
         .notes_when = "It held on the old picture just after a change, while the glass still "
                       "showed that picture.",
         .remedy = "Put a wait before the expectation, or use 'within'."},
    [FINDING_TEMPERATURE_RANGE] =
        {"temperature-range", "the temperature is outside the part's range",
         .warns_when = "A chip has power at a temperature outside its ambient range.",
         .remedy = "Keep within the range that 'segsim list PART' gives, or choose a part of "
                   "another grade."},
    [FINDING_COMMAND_ORDER] = {"command-order",
                               "commands are not in the order that the data sheet advises",
                               .notes_when =
                                   "Device_ctrl changes with the display on, a read comes before "
                                   "any address pointer, or a PCA8536 is powered down with E set.",
                               .remedy =
                                   "Set the clock before the display is enabled, write the pointer "
                                   "before a read, and disable the display before power-down."},
    [FINDING_CONTINUATION_BIT] =
        {"continuation-bit", "a wrong continuation bit mixes up commands and data",
         .warns_when = "The chip takes commands for data, or data for commands. With the "
                       "continuation bit changed, the same bytes would raise no warning.",
         .notes_when = UNLESS_MEANT,
         .remedy = "Set bit 7 (80h) in every command or control byte of a "
                   "transfer but the last, and clear it in the last.",
         .explains = OF_MISREAD_BYTES},
    [FINDING_BIT_ORDER] = {"bit-order", "SPI bytes are sent LSB first",
                           .warns_when = "SPI bytes make sense only with their bits reversed.",
                           .notes_when = UNLESS_MEANT,
                           .remedy = "Send the most significant bit first: MSBFIRST, not LSBFIRST.",
                           .explains = OF_MISREAD_BYTES | FINDING_BIT(FLOATING_INPUT)},
    [FINDING_EXTRA_BYTE] = {"extra-byte", "a length or the address is sent among the bytes",
                            .warns_when =
                                "The length byte of an SMBus block write, or the chip's address, "
                                "is among the bytes and makes the chip misread them.",
                            .notes_when = UNLESS_MEANT,
                            .remedy = "Use a plain I2C write, such as write_i2c_block_data, and "
                                      "leave the address to the bus driver.",
                            .explains = OF_MISREAD_BYTES},
    [FINDING_SENT_AS_TEXT] =
        {"sent-as-text", "numbers are sent as ASCII digits",
         .warns_when = "Every byte that a chip was sent is an ASCII digit.",
         .notes_when = UNLESS_MEANT,
         .remedy = "Use write(), since print() sends the digits of a number as text.",
         .explains = OF_MISREAD_BYTES},
    [FINDING_WRONG_PART] =
        {"wrong-part", "the traffic is meant for another family of chips",
         .warns_when =
             "The traffic never switches this chip on, and would drive one of another family.",
         .notes_when = UNLESS_MEANT,
         .remedy = "Use a driver for this part, or name the part that the board has with --chip.",
         .explains = OF_MISREAD_BYTES},
    [FINDING_CUT_TRANSFER] = {"cut-transfer", "transfers end too early",
                              .warns_when =
                                  "CS rises inside a word of a Holtek part. Or each transfer has "
                                  "one byte, or display data stops at exactly 32 bytes, and the "
                                  "chip then misreads the bytes or shows unwritten RAM.",
                              .notes_when = UNLESS_MEANT,
                              .remedy =
                                  "Hold CE low, or send no STOP, until the last byte. Split data "
                                  "that does not fit the 32 bytes of Arduino's Wire buffer.",
                              .explains = OF_MISREAD_BYTES},
    [FINDING_MISSING_SELECT] = {"missing-select",
                                "a Holtek part's CS does not rise before a new ID",
                                .warns_when = "A Holtek part misreads a transfer that would be "
                                              "right with a pulse on CS before each ID.",
                                .notes_when = UNLESS_MEANT,
                                .remedy =
                                    "Raise CS after each command or write, before the next ID.",
                                .explains = OF_MISREAD_BYTES | FINDING_BIT(CUT_TRANSFER)},
    [FINDING_PADDED_WORDS] =
        {"padded-words", "a Holtek part's words are padded to whole bytes",
         .warns_when = "A Holtek part misreads bytes that would be right without their padding.",
         .notes_when = UNLESS_MEANT,
         .remedy = "Pack the ID and the words from the first byte's MSB on, with no gaps.",
         .explains = OF_MISREAD_BYTES | FINDING_BIT(CUT_TRANSFER)},
    [FINDING_SKIPPED_ROW] = {"skipped-row", "in 1:3 no byte reaches row 2 of every third column",
                             .warns_when =
                                 "In 1:3 drive, a byte fills three columns but skips row 2 of the "
                                 "third. The glass shows such a bit, which was never written.",
                             .notes_when = UNLESS_MEANT,
                             .remedy = "Load the pointer with that column and write it again, or "
                                       "let 'segsim encode' work out the traffic.",
                             .explains = FINDING_BIT(UNDEFINED_RAM)},
    [FINDING_DROPOUT] = {"dropout", "the picture vanishes for a moment at each update",
                         .notes_when = "The picture vanishes for 8 to 100 ms, three times or more.",
                         .remedy = "Write the new picture over the old one, with no clearing or "
                                   "switching off between them."},
    [FINDING_NO_UPDATE] =
        {"no-update", "LCD_RAM was written, but no update was requested",
         .warns_when =
             "An STM32's LCD_RAM holds a picture, but the firmware has never requested an update.",
         .notes_when = "An earlier picture was shown, so the last one may be meant for later.",
         .remedy = "Set UDR in LCD_SR after writing, as HAL_LCD_UpdateDisplayRequest() does."},
    [FINDING_WRITE_PROTECTED] =
        {"write-protected", "a write to a protected register was ignored",
         .warns_when = "A write to an STM32's LCD_RAM was ignored, and was never made again.",
         .notes_when =
             "LCD_RAM is written while UDR is set, or the mode is changed while ENS is set.",
         .remedy = "Wait until UDR is 0 before writing LCD_RAM. Clear LCDEN and wait until ENS is "
                   "0 before changing the mode."},
    [FINDING_PIN_FUNCTION] =
        {"pin-function", "a pin of the glass is not in its alternate function",
         .warns_when = "An element is switched on, but its COM or SEG reaches no pin of the STM32. "
                       "Or an L4's VLCD pin is not set up.",
         .notes_when = "No glass is given and other elements are lit, so that pin may be unused.",
         .remedy = "Enable the port's clock, and put the pin that the message names in the LCD's "
                   "alternate function.",
         .explains = FINDING_BIT(OFF_GLASS)},
    [FINDING_WRONG_PINS] =
        {"wrong-pins", "the traffic is on other pins, or on the other bus",
         .warns_when = "The display's traffic is on pins that are not wired to the chip, and what "
                       "the chip got instead raised warnings. Or a sketch drives a pin that its "
                       "--board lacks, and has not set the display up.",
         .notes_when = "Either happens without those effects. Or a chip is never addressed, and no "
                       "pins carry traffic for it.",
         .remedy = "Give the --wire in the message, or --wire auto. If the traffic is on the other "
                   "bus, choose the part for it: a pca8561a has I2C, and a pca8561b has SPI.",
         .explains = OF_A_DEAD_BUS | OF_MISREAD_BYTES | FINDING_BIT(CUT_TRANSFER) |
                     FINDING_BIT(FLOATING_INPUT) | FINDING_BIT(BUS_TIMING) |
                     FINDING_BIT(BIT_ORDER) | FINDING_BIT(EXTRA_BYTE) | FINDING_BIT(WRONG_PART) |
                     FINDING_BIT(CONTINUATION_BIT)},
    [FINDING_NOT_MODELLED] =
        {"not-modelled", "the firmware uses a feature of its CPU that segsim lacks",
         .warns_when = "A sketch uses a register in a way that segsim cannot follow: by its "
                       "address on an ESP, or as 'PINx |= bit' on an Uno.",
         .notes_when = "The firmware uses a register or feature that segsim does not model, so it "
                       "may read a false value.",
         .remedy = "The firmware may well be right. Try a build that leaves that feature out.",
         .explains = OF_A_DEAD_BUS},
    [FINDING_BUS_SETUP] =
        {"bus-setup", "the microcontroller's bus is not set up, or sends nothing",
         .warns_when = "A bus is used before it is set up, or is set up wrongly, so that it breaks "
                       "a limit or a chip is never addressed. In a sketch, any use of Wire or SPI "
                       "before begin() warns.",
         .notes_when = "There is such a mistake, but it may not be why the display is blank. Or "
                       "the bus is set up, and has sent nothing yet.",
         .remedy = "Call Wire.begin() or SPI.begin() before the first transfer, and end each with "
                   "Wire.endTransmission().",
         .explains = OF_A_DEAD_BUS | FINDING_BIT(BUS_TIMING)},
    [FINDING_STALLED] =
        {"stalled", "the CPU is stuck in a loop or a sleep",
         .warns_when = "A transfer or a delay waits for an interrupt that cannot come, or an STM32 "
                       "is stuck in a handler. Or a sketch is in an endless loop before it has set "
                       "the display up, or in one that its watchdog would end.",
         .notes_when = "The CPU waits or sleeps, and has not set the display up. Or it waits for a "
                       "register that never changes, stops in an error function, or is a sketch "
                       "that ends in an endless loop.",
         .remedy =
             "See what the function in the message waits for. Wire and delay() need interrupts, so "
             "do not call those in an interrupt handler or a global object's constructor.",
         .explains = OF_A_DEAD_BUS | FINDING_BIT(NEVER_ENABLED)},
    [FINDING_CRASH] =
        {"crash", "the CPU, script or program has crashed",
         .warns_when =
             "The CPU cannot go on, a script ends with an exception, or a Linux program dies of a "
             "signal or starts one that would bypass segsim. The run fails even without --strict.",
         .remedy =
             "Look at the place that the message names, and for a bad pointer or a full stack."},
    [FINDING_OVERRUN] = {"overrun", "a sketch went past the end of an array",
                         .warns_when =
                             "A sketch reads memory that is not its own, or has an index out of "
                             "bounds. It goes on, but the run fails even without --strict.",
                         .remedy = "Check the index or the length at the line that the message "
                                   "names. A string needs room for its final zero."},
    [FINDING_RESTART] =
        {"restart", "the firmware started again",
         .warns_when = "An interrupt has no handler, and so restarts the firmware. Or an ESP8266's "
                       "watchdog resets a sketch.",
         .notes_when = "There is any other watchdog reset, a software reset, a jump to the reset "
                       "vector, or a start after deep sleep.",
         .remedy = "Give each interrupt that is enabled a handler, and feed the watchdog in time."},
    [FINDING_FAULT] = {"fault", "the CPU faulted, and the firmware went on",
                       .warns_when =
                           "A Cortex-M takes a fault, and its handler returns or resets the chip.",
                       .remedy =
                           "Correct the code at the place that the message names. If the firmware "
                           "faults on purpose, as to probe for memory, give --allow fault."},
    [FINDING_LOST_INPUT] =
        {"lost-input", "serial input or an edge never reaches the firmware",
         .notes_when =
             "Serial input is not read in time, comes in a deep sleep, or comes while the UART is "
             "off. Or a pin's edge comes in a sleep mode from which edges cannot wake the CPU.",
         .remedy = "Read the UART in its interrupt handler, and sleep only as "
                   "deeply as the inputs allow."},
    [FINDING_OVERCLOCK] =
        {"overclock", "the CPU runs faster than its data sheet allows",
         .notes_when = "An STM32's system clock is above the limit of its family.",
         .remedy = "Check the PLL's factors, and that --hse gives the board's crystal."},
};

bool finding_named(const char *name, enum finding_id *id, struct error *error)
{
    for (*id = 0; *id < FINDING_COUNT; ++*id)
        if (text_equal(name, finding_kinds[*id].id))
            return true;
    return FAIL(error, "unknown finding '%.40s'; 'segsim list findings' has them all", name);
}
