"""Reading the files that users bring, and writing results without risk to what is already there."""
