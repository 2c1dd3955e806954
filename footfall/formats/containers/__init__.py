"""Files as lines of text, whatever they are packed or saved in."""
