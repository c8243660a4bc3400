"""The workbench is a page whose whole state is its address, so tabs are independent and the server keeps none."""
