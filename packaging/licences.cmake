# The copyright file, and the licences that two of the programs are under because of what they link.
# It follows Debian's policy (sections 7.8 and 12.5). The texts are taken from the system.

file(READ ${PROJECT_SOURCE_DIR}/LICENSE copyright)

# Installs the first of the system's files ARGN that exists as licences/NAME.
function(segsim_install_licence name)
    foreach(file ${SEGSIM_LICENCES}/${name} ${ARGN})
        if(EXISTS ${file})
            file(REAL_PATH ${file} file)
            install(FILES ${file} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licences RENAME ${name})
            return()
        endif()
    endforeach()
    message(WARNING "This system has no text for licences/${name}, which must go with any copy of "
        "the programs that you give to others. Put it into the folder that SEGSIM_LICENCES names.")
endfunction()

# Adds the terms of PROGRAM, which links LIBRARY and is therefore under version GPL of the GPL.
# Sets <LIBRARY>_source to the library's source package, as Built-Using names it, if there is one.
function(segsim_gpl_program)
    cmake_parse_arguments(ARG "" "PROGRAM;LINKED;LIBRARY;PACKAGE;GPL;URL" "" ${ARGN})
    execute_process(
        COMMAND dpkg-query -Wf [[${source:Package} (= ${source:Version})]] ${ARG_PACKAGE}
        OUTPUT_VARIABLE source ERROR_QUIET)
    set(${ARG_LIBRARY}_source "${source}" PARENT_SCOPE)
    set(library_source "at ${ARG_URL}")
    if(source)
        string(REGEX REPLACE " \\(= (.*)\\)" "=\\1" source "${source}")
        string(APPEND library_source ",\n  and as it was built: apt-get source ${source}")
    endif()
    file(READ gpl-program.in terms)
    string(CONFIGURE "${terms}" terms @ONLY)
    set(copyright "${copyright}\n${terms}" PARENT_SCOPE)
    segsim_install_licence(GPL-${ARG_GPL} /usr/share/common-licenses/GPL-${ARG_GPL})
    segsim_install_licence(${ARG_LIBRARY} /usr/share/doc/${ARG_PACKAGE}/copyright)
endfunction()

set(SEGSIM_LICENCES ${CMAKE_CURRENT_BINARY_DIR} CACHE PATH
    "A folder of licence texts, for a system that does not keep them where Debian does")
if(SEGSIM_AVR)
    segsim_gpl_program(PROGRAM segsim-avr LINKED dynamically LIBRARY simavr
        PACKAGE libsimavr-dev GPL 3 URL https://github.com/buserror/simavr)
endif()
if(SEGSIM_STM32)
    segsim_gpl_program(PROGRAM segsim-stm32 LINKED statically LIBRARY unicorn
        PACKAGE libunicorn-dev GPL 2 URL https://github.com/unicorn-engine/unicorn)
    # Parts of Unicorn are under these, and its notices only refer to them.
    foreach(name LGPL-2 LGPL-2.1)
        segsim_install_licence(${name} /usr/share/common-licenses/${name})
    endforeach()
endif()
if(SEGSIM_PAGE)
    string(APPEND copyright [[

segsim.html

  The web page contains libraries, and its footer has their versions and licences.
  Unless it says that it was built without simavr, it is as a whole under the GNU
  General Public License, version 3, on the terms that are given for segsim-avr.
]])
endif()
string(APPEND copyright [[

The programs contain parts of GCC's runtime libraries, such as the demangler of
C++ names, whose licences set no terms for a program that links them. All other
libraries are linked dynamically, and are not distributed with segsim. Their own
packages have their licences.
]])
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/copyright "${copyright}")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright TYPE DOC)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../LICENSE gpl-program.in)
