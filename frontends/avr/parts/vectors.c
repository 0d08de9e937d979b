#include "frontends/avr/parts/vectors.h"

#include "frontends/avr/parts/series.h"
#include "support/text.h"

/* Runs of vectors that many parts have. */
#define INT0_TO_7 "INT0 INT1 INT2 INT3 INT4 INT5 INT6 INT7 "
#define TIMER_AB(n) "TIMER" #n "_COMPA TIMER" #n "_COMPB TIMER" #n "_OVF "
#define CAPTURE_AB(n) "TIMER" #n "_CAPT " TIMER_AB(n)
#define CAPTURE_ABC(n)                                                                             \
    "TIMER" #n "_CAPT TIMER" #n "_COMPA TIMER" #n "_COMPB TIMER" #n "_COMPC TIMER" #n "_OVF "
#define USART(n) "USART" #n "_RX USART" #n "_UDRE USART" #n "_TX "
#define CLASSIC_TIMERS "TIMER2_COMP TIMER2_OVF " CAPTURE_AB(1)
#define CLASSIC_BLOCKS "TIMER0_OVF SPI_STC USART_RXC USART_UDRE USART_TXC ADC EE_RDY ANA_COMP TWI "

/* From vector 1 on, with "-" for one that is not used. */
static const struct {
    const char *mcus, *names;
} tables[] = {
    {" atmega48 atmega88 atmega168 atmega328 ",
     "INT0 INT1 PCINT0 PCINT1 PCINT2 WDT " TIMER_AB(2) CAPTURE_AB(1)
         TIMER_AB(0) "SPI_STC USART_RX USART_UDRE USART_TX ADC EE_READY ANALOG_COMP TWI SPM_READY"},
    {" atmega164 atmega324 atmega644 atmega1284 ",
     "INT0 INT1 INT2 PCINT0 PCINT1 PCINT2 PCINT3 WDT " TIMER_AB(2) CAPTURE_AB(1) TIMER_AB(
         0) "SPI_STC " USART(0) "ANALOG_COMP ADC EE_READY TWI SPM_READY " USART(1) CAPTURE_AB(3)},
    {" atmega1280 atmega1281 atmega2560 atmega2561 atmega128rfa1 atmega128rfr2 ",
     INT0_TO_7 "PCINT0 PCINT1 PCINT2 WDT " TIMER_AB(2) CAPTURE_ABC(1)
         TIMER_AB(0) "SPI_STC " USART(0) "ANALOG_COMP ADC EE_READY " CAPTURE_ABC(3)
             USART(1) "TWI SPM_READY " CAPTURE_ABC(4) CAPTURE_ABC(5) USART(2) USART(3)},
    {" atmega32u4 ",
     "INT0 INT1 INT2 INT3 - - INT6 - PCINT0 USB_GEN USB_COM WDT - - - " CAPTURE_ABC(1) TIMER_AB(
         0) "SPI_STC " USART(1) "ANALOG_COMP ADC EE_READY " CAPTURE_ABC(3) "TWI SPM_READY"},
    {" at90usb162 ", INT0_TO_7 "PCINT0 PCINT1 USB_GEN USB_COM WDT " CAPTURE_ABC(1)
                         TIMER_AB(0) "SPI_STC " USART(1) "ANALOG_COMP EE_READY SPM_READY"},
    {" atmega8 ", "INT0 INT1 " CLASSIC_TIMERS CLASSIC_BLOCKS "SPM_RDY"},
    {" atmega16 ", "INT0 INT1 " CLASSIC_TIMERS CLASSIC_BLOCKS "INT2 TIMER0_COMP SPM_RDY"},
    {" atmega32 ", "INT0 INT1 INT2 " CLASSIC_TIMERS "TIMER0_COMP " CLASSIC_BLOCKS "SPM_RDY"},
    {" atmega128 ",
     INT0_TO_7 CLASSIC_TIMERS "TIMER0_COMP TIMER0_OVF SPI_STC " USART(
         0) "ADC EE_READY ANALOG_COMP TIMER1_COMPC " CAPTURE_ABC(3) USART(1) "TWI SPM_READY"},
    {" atmega169 ", "INT0 PCINT0 PCINT1 " CLASSIC_TIMERS "TIMER0_COMP TIMER0_OVF SPI_STC " USART(
                        0) "USI_START USI_OVERFLOW ANALOG_COMP ADC EE_READY SPM_READY LCD"},
    {" atmega16m1 atmega64m1 ",
     "ANACOMP0 ANACOMP1 ANACOMP2 ANACOMP3 PSC_FAULT PSC_EC INT0 INT1 INT2 INT3 " CAPTURE_AB(1)
         TIMER_AB(0) "CAN_INT CAN_TOVF LIN_TC LIN_ERR PCINT0 PCINT1 PCINT2 PCINT3 SPI_STC ADC WDT "
                     "EE_READY SPM_READY"},
    {" attiny13 ", "INT0 PCINT0 TIM0_OVF EE_RDY ANA_COMP TIM0_COMPA TIM0_COMPB WDT ADC"},
    {" attiny24 attiny44 attiny84 ",
     "INT0 PCINT0 PCINT1 WDT TIM1_CAPT TIM1_COMPA TIM1_COMPB TIM1_OVF TIM0_COMPA TIM0_COMPB "
     "TIM0_OVF ANA_COMP ADC EE_RDY USI_START USI_OVF"},
    {" attiny25 attiny45 attiny85 ",
     "INT0 PCINT0 TIMER1_COMPA TIMER1_OVF TIMER0_OVF EE_RDY ANA_COMP ADC TIMER1_COMPB TIMER0_COMPA "
     "TIMER0_COMPB WDT USI_START USI_OVF"},
    {" attiny2313 attiny4313 ",
     "INT0 INT1 TIMER1_CAPT TIMER1_COMPA TIMER1_OVF TIMER0_OVF USART_RX USART_UDRE USART_TX "
     "ANA_COMP PCINT0 TIMER1_COMPB TIMER0_COMPA TIMER0_COMPB USI_START USI_OVERFLOW EEPROM_READY "
     "WDT_OVERFLOW PCINT1 PCINT2"},
    {" attiny1634 ",
     "INT0 PCINT0 PCINT1 PCINT2 WDT " CAPTURE_AB(1) TIMER_AB(0) "ANA_COMP ADC USART0_START " USART(
         0) "USART1_START " USART(1) "USI_START USI_OVF TWI EE_RDY"},
};

struct short_text vector_name(const char *mcu, unsigned vector)
{
    const char *names = "";
    char word[16] = "";
    struct short_text name;
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        if (series_lists(tables[i].mcus, mcu))
            names = tables[i].names;
    for (unsigned i = 0; i < vector; i++)
        text_take_field(&names, ' ', word, sizeof word);
    if (is_letter(*word))
        snprintf(name.text, sizeof name.text, "%s_vect", word);
    else
        snprintf(name.text, sizeof name.text, "number %u", vector);
    return name;
}
