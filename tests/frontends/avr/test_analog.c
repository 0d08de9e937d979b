/* The data sheets give ADC = V_IN * 1024 / V_REF, and 512 for the steps of a signed difference. */
#include "tests/frontends/avr/probe.h"

#define CONVERT "ADCSRA = _BV(ADEN) | _BV(ADSC) | 3; WAIT_FOR(!(ADCSRA & _BV(ADSC)));"

TEST(each_reference_and_channel_gives_the_code_of_the_data_sheet)
{
    static const struct {
        const char *mcu, *set_up, *scenario;
        long code;
    } cases[] = {
        {UNO, "ADMUX = 0x40;", "analog A0 2.5V", 512},
        {UNO, "ADMUX = 0x41;", "analog VCC 3.2V\n analog PC1 0.8V", 256},
        {UNO, "ADMUX = 0x07;", "analog AREF 2V\n analog A7 1.5V", 768},
        {UNO, "ADMUX = 0xC2;", "analog ADC2 0.55V", 512},
        {UNO, "ADMUX = 0xC2;", "analog ADC2 1.2V", 1023},
        {UNO, "ADMUX = 0x60;", "analog A0 1.25V", 256 << 6},
        {UNO, "ADMUX = 0x4E;", "analog VCC 4.4V", 256},
        {UNO, "ADMUX = 0x40; PORTC = 1;", "", 1023},
        {UNO, "ADMUX = 0x40; DDRC = 1;", "analog A0 3V", 0},
        {"atmega2560", "ADMUX = 0xC7; ADCSRB = _BV(MUX5);", "analog A15 0.64V", 256},
        {"atmega2560", "ADMUX = 0x80;", "analog PF0 0.55V", 512},
        {"atmega2560", "ADMUX = 0xC9;", "analog A0 1.064V\n analog A1 1V", 1024 - 128},
        {"atmega32u4", "ADMUX = 0x47;", "analog A0 1.25V", 256},
        {"atmega32u4", "ADMUX = 0xC0; ADCSRB = _BV(MUX5);", "analog A6 1.28V", 512},
        {"attiny85", "ADMUX = 0x03;", "analog PB3 1.25V", 256},
        {"attiny85", "ADMUX = 0x92;", "analog PB4 0.64V", 256},
        {"attiny85", "ADMUX = 0x87;", "analog ADC2 1.0275V\n analog ADC3 1V", 512},
        {"attiny84", "ADMUX = 0x81;", "analog PA1 0.275V", 256},
        {"atmega8", "ADMUX = 0xC0;", "analog A0 1.28V", 512},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        build_probe(cases[i].mcu, "", text_of("%s" CONVERT "RESULT(ADC);", cases[i].set_up));
        const long code = result_beside(cases[i].scenario);
        if (code != cases[i].code)
            fail_msg("%s, %s: %ld, not %ld", cases[i].mcu, cases[i].set_up, code, cases[i].code);
    }
}

TEST(a_result_is_of_its_conversion_and_not_of_the_moment_that_it_is_read)
{
    build_probe(UNO, "", "ADMUX = 0x40;" CONVERT "ADMUX = 0x41; CYCLES(20000); RESULT(ADC);");
    assert_int_equal(result_beside("analog A0 1.25V\n wait 10ms\n analog A0 5V\n"), 256);
}

TEST(free_running_and_noise_reduction_follow_the_voltage)
{
    static const char handler[] =
        "ISR(ADC_vect) { const uint16_t code = ADC; if (code > 256) RESULT(code); }";
    static const char rises[] = "analog A0 1.25V\n wait 20ms\n analog A0 3.75V\n";
    build_probe(UNO, handler, "ADMUX = 0x40; ADCSRA = 0xEB; sei(); for (;;);");
    assert_int_equal(result_beside(rises), 768);
    build_probe(UNO, handler,
                "ADMUX = 0x40; ADCSRA = 0x8B; sei(); for (;;) SLEEP(SLEEP_MODE_ADC);");
    assert_int_equal(result_beside(rises), 768);
}

TEST(a_voltage_has_a_digital_level)
{
    build_probe(UNO, "", "PORTC = DDRB = 1; for (;;) PORTB = PINC & 1;");
    beside(
        "within 2ms expect pin PB0 1\n analog A0 1.5V\n within 1ms expect pin PB0 0\n"
        "analog A0 2.9V\n for 1ms expect pin PB0 0\n analog A0 3V\n within 1ms expect pin PB0 1\n"
        "analog A0 1.6V\n for 1ms expect pin PB0 1\n");
}

TEST(a_voltage_beats_the_resistor_of_a_button_but_not_the_button)
{
    static const char button[] = "button B PC0 resistor=1\n";
    build_probe(UNO, "", "loop_until_bit_is_clear(PINC, 0); RESULT(1);");
    assert_int_equal(result_beside(text_of("%s analog A0 0V\n", button)), 1);
    assert_int_equal(result_beside(text_of("%s analog A0 5V\n press B\n", button)), 1);
    beside(text_of("%s analog A0 5V\n wait 10ms\n", button));
}

RUN_TESTS(T(a_voltage_beats_the_resistor_of_a_button_but_not_the_button),
          T(each_reference_and_channel_gives_the_code_of_the_data_sheet),
          T(a_result_is_of_its_conversion_and_not_of_the_moment_that_it_is_read),
          T(free_running_and_noise_reduction_follow_the_voltage), T(a_voltage_has_a_digital_level))
