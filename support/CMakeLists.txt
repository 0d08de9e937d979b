segsim_layer(segsim-support FOLDERS . USES ${segsim_math})
