"""The numbered properties of the public headers, as far as they are used. Those only grow."""


def _numbered(names: str) -> dict[str, int]:
    return {name: number for number, name in enumerate(names.split())}


NEVER = 2**63 - 1
ERROR, OK = -1, 0
FLOATING = 2

BOARD_NUMBER = _numbered("celsius transfers bytes nacks spi_hz skips awake")
FINDING_NUMBER = _numbered("is_warning time_ns count")
CHIP_NUMBER = _numbered("""
    i2c_address gpo_count ram_rows ram_columns com_count seg_count backplanes vdd vlcd is_powered
    is_in_reset is_clocked is_enabled was_addressed mux inverts_frames frame_hz window_from_ns
    window_to_ns vth_off vth_on amperes max_i2c_hz idd_amperes coulombs average_amperes""")
CHIP_STRING = _numbered("name part mode bias stands_in_for current_caveat")
GLASS_NUMBER = _numbered("is_grid has_text")
ELEMENT_NUMBER = _numbered("chip com seg is_on_glass is_driven ram_bit rms dc is_lit darkness")
ELEMENT_STRING = _numbered("label pins place last_write")
LIST = _numbered("parts glasses findings")
I2C_STEP = _numbered("begin_write begin_read write read restart stop")
PIN = _numbered("scl sda sck sdio mosi ce")
SPI_DIRECTION = _numbered("write read exchange")
MCU_PART = _numbered("gpio analog")
LINE_NUMBER = _numbered("volts input pull level is_named is_wired pin")
WIRING = _numbered("no_bus no_sense partial found too_many")
WIRING_STRING = _numbered("list advice")
HISTORY_STRING = _numbered("text summary")
TRACE = _numbered("measured recent")
TRAFFIC = _numbered("none running ended stopped")
REQUEST = _numbered("needs_chips needs_glass save_picture compare_picture match_picture")
SCENARIO_NUMBER = _numbered("has_statement")
EXPECTATION_NUMBER = _numbered("line runs failures")
EXPECTATION_STRING = _numbered("source message file")
COVERAGE = _numbered("all never_lit never_off")
ROLE = _numbered("none com seg")
CAPTURE_NUMBER = _numbered("frame_hz vlcd mux periods")
CAPTURE_STRING = _numbered("""
    bias inversion mode model_bias model_inversion model_mode notes differences""")
PAIR_NUMBER = _numbered("com seg rms dc model_element model_rms")
VERDICT_NUMBER = _numbered("status")
VERDICT_STRING = _numbered("summary")
ROW_NUMBER = _numbered("""
    vlcd celsius von voff dc formula_von formula_voff discrimination frame_hz amperes vth_off vth_on
    darkness_on darkness_off vlcd_min vlcd_max part_vlcd_min part_vlcd_max chip_vlcd mux
    is_reset_mode fits_glass vlcd_steps celsius_steps idd_amperes von_min voff_max dc_max
    level_error passed""")
ROW_STRING = _numbered("part mode bias inversion")
DESIGN_NUMBER = _numbered(
    "first_row row_count vlcd_min vlcd_max slope sloped_vlcd_min sloped_vlcd_max")
SWEEP_SETTING = _numbered("""
    mux bias inverts_frames vth_off vth_on farads tempco frame_hz worst_case level_error
    level_error_share check may_leave_out contrast dead_time""")
