segsim_layer(segsim-core FOLDERS .)
