"""The theme, and the figures beyond the four main views. Tables in, figure out."""
