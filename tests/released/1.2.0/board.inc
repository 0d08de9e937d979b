chip pca8561a vlcd=3V
glass listed.glass
device 48 name=sensor
