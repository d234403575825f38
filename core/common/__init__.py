"""What the whole model uses: messages, records, arrays, compiling and safe files."""
