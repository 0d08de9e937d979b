segsim_layer(segsim-support
    SOURCES array.c cells.c error.c line_reader.c output_file.c quantity.c text.c
    USES m)
