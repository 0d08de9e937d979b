# What the build does differently from one compiler or system to the next.

set(segsim_math m)
set(segsim_platform_definitions "")
set(segsim_platform_options "")

if(MSVC)
    set(segsim_math "")
    set(segsim_platform_definitions _CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS)
    set(segsim_platform_options /utf-8 /FI${segsim_SOURCE_DIR}/support/compiler.h)
elseif(APPLE)
    set(segsim_platform_definitions _DARWIN_C_SOURCE)
    set(segsim_platform_options -ffp-contract=off)
endif()

# The x87 rounds differently from every other unit, and the results must be the same.
if(NOT MSVC AND CMAKE_SIZEOF_VOID_P EQUAL 4)
    include(CheckSymbolExists)
    check_symbol_exists(__i386__ "" SEGSIM_ON_I386)
    if(SEGSIM_ON_I386)
        list(APPEND segsim_platform_options -msse2 -mfpmath=sse)
    endif()
endif()

# A static library of OBJECTS, which come from the targets LAYERS.
# Firmware has its own i2c_start() and clock_start(). Hidden visibility does nothing for an archive,
# so the objects are first joined into one, in which everything but segsim_* becomes local.
function(segsim_archive target)
    cmake_parse_arguments(ARG "" "" "LAYERS;OBJECTS" ${ARGN})
    if(MSVC) # It cannot join objects. Use the DLL where names collide.
        add_library(${target} STATIC ${ARG_OBJECTS})
        return()
    endif()
    separate_arguments(flags NATIVE_COMMAND "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
    list(FILTER flags INCLUDE REGEX "^(-m(32|64|x32|abi=.*)|--target=.*)$")
    if(CMAKE_C_COMPILER_TARGET AND CMAKE_C_COMPILER_ID MATCHES Clang)
        list(APPEND flags --target=${CMAKE_C_COMPILER_TARGET})
    endif()
    if(segsim_lto) # The archive holds machine code, so that any compiler can link it.
        list(APPEND flags -flto=auto -flinker-output=nolto-rel)
    endif()
    if(APPLE) # Its linker makes hidden symbols local by itself.
        list(TRANSFORM CMAKE_OSX_ARCHITECTURES PREPEND "-arch;" OUTPUT_VARIABLE architectures)
        list(APPEND flags ${architectures})
        set(localize ${CMAKE_COMMAND} -E copy)
    elseif(WIN32) # It has no visibility, and .drectve would have a program export segsim_*.
        set(localize ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=segsim_*
            --keep-global-symbol=.refptr.* --remove-section=.drectve)
    elseif(SEGSIM_ON_I386) # These helpers are hidden, but shared with the program's own copies.
        set(localize ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=segsim_*
            --keep-global-symbol=__x86.get_pc_thunk.*)
    else()
        set(localize ${CMAKE_OBJCOPY} --localize-hidden)
    endif()
    set(whole segsim${CMAKE_C_OUTPUT_EXTENSION})
    add_custom_command(OUTPUT ${whole}
        COMMAND ${CMAKE_C_COMPILER} ${flags} -r -nostdlib -o joined.o ${ARG_OBJECTS}
        COMMAND ${localize} joined.o ${whole}
        DEPENDS ${ARG_LAYERS} ${ARG_OBJECTS}
        COMMAND_EXPAND_LISTS VERBATIM)
    add_library(${target} STATIC ${CMAKE_CURRENT_BINARY_DIR}/${whole})
endfunction()
