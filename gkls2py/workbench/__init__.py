"""The page in the browser. Its whole state is its address, so tabs are independent and the server keeps none."""
