MEMORY {
    flash (rx) : ORIGIN = DEFINED(flash_origin) ? flash_origin : 0x08000000, LENGTH = 64K
    ram (rw) : ORIGIN = 0x20000000, LENGTH = 8K
}
SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text* .rodata*) . = ALIGN(4); } >flash
    .ARM.exidx : { *(.ARM.exidx*) } >flash
    .data : { data_begin = .; *(.data*) . = ALIGN(4); data_end = .; } >ram AT>flash
    .bss : { *(.bss* COMMON) . = ALIGN(4); bss_end = .; } >ram
    data_image = LOADADDR(.data);
    stack_top = ORIGIN(ram) + LENGTH(ram);
}
