segsim_layer(segsim-core SOURCES
    chip.c chip_drive.c chip_power.c clock.c gpo.c i2c_bus.c observer.c part.c scan.c spi_target.c
    families/pca8536.c families/pca8561.c families/pcf8562.c)
