# What is installed, and the Debian package. An installed tree can be moved as a whole.
include(CMakePackageConfigHelpers)

set(libraries segsim-shared segsim-static)
set(pc_files segsim)
install(DIRECTORY ../sim/include/ TYPE INCLUDE)
if(SEGSIM_PICTURES)
    list(APPEND libraries segsim-window)
    list(APPEND pc_files segsim-window)
    install(DIRECTORY ../frontends/window/include/ TYPE INCLUDE)
endif()
install(TARGETS ${libraries} EXPORT segsim)

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/segsim)
install(EXPORT segsim NAMESPACE segsim:: FILE segsim-config.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(segsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/segsim-config-version.cmake DESTINATION ${cmake_folder})

file(RELATIVE_PATH pc_to_include
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name ${pc_files})
    configure_file(${name}.pc.in ${name}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

include(licences.cmake)
install(FILES ../README.md TYPE DOC)
install(DIRECTORY ../docs ../examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN reference EXCLUDE)
if(SEGSIM_PAGE)
    install(FILES ${SEGSIM_PAGE} DESTINATION ${CMAKE_INSTALL_DATADIR}/segsim)
endif()

if(NOT SEGSIM_COMMAND)
    return()
endif()

install(TARGETS segsim)
install(TARGETS segsim-preload segsim-replay segsim-measure segsim-xml segsim-xlsx
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/segsim)
if(SEGSIM_SKETCH)
    install(TARGETS segsim-sketch DESTINATION ${CMAKE_INSTALL_LIBDIR}/segsim)
    install(DIRECTORY ../frontends/arduino/core/ DESTINATION ${CMAKE_INSTALL_LIBDIR}/segsim/arduino
        PATTERN .clang-tidy EXCLUDE)
endif()
if(SEGSIM_AVR)
    install(TARGETS segsim-avr DESTINATION ${CMAKE_INSTALL_LIBDIR}/segsim)
endif()
if(SEGSIM_STM32)
    install(TARGETS segsim-stm32 DESTINATION ${CMAKE_INSTALL_LIBDIR}/segsim)
endif()
install(FILES completion.bash RENAME segsim
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT segsim.1.gz
        COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/make-man.sh $<TARGET_FILE:segsim> segsim.1
        COMMAND gzip -9nf segsim.1
        DEPENDS segsim make-man.sh VERBATIM)
    add_custom_target(segsim-man ALL DEPENDS segsim.1.gz)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/segsim.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    # Without the component's name, CPack would overwrite the manifest of `cmake --install`.
    set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} segsim Unspecified /)
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The segsim project")
    set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
    set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
        "segsim runs Arduino sketches, AVR and STM32 firmware, Linux programs, scenarios
and logic-analyser captures against virtual segment-LCD drivers of NXP, Holtek
and Rohm. It shows the glass, dumps the waveforms and measures RMS voltages.")
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, g++-multilib, gtkwave")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS ngspice)
    if(SEGSIM_PICTURES)
        set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
    endif()
    set(built_using ${unicorn_source})
    if(SEGSIM_PAGE)
        list(APPEND built_using ${simavr_source})
    endif()
    if(built_using)
        list(JOIN built_using ", " built_using)
        # CPack has no variable for Built-Using, so that follows the value of another field.
        set(CPACK_DEBIAN_PACKAGE_PRIORITY "optional\nBuilt-Using: ${built_using}")
    endif()
    include(CPack)
endif()
