"""All that the web app needs beside its pages: the shell, widgets, forms, tabs, figures and the server."""
