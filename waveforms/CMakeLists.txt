file(GLOB sources CONFIGURE_DEPENDS *.c)
segsim_layer(segsim-waveforms SOURCES ${sources} USES segsim-core segsim-support)

if(SEGSIM_COMMAND)
    segsim_find(libzip libzip-dev SEGSIM_COMMAND)
    segsim_find(zlib zlib1g-dev SEGSIM_COMMAND)
    segsim_find(inih libinih-dev SEGSIM_COMMAND)
    segsim_layer(segsim-capture FOLDERS capture
        USES segsim-support PkgConfig::libzip PkgConfig::zlib PkgConfig::inih)
endif()
