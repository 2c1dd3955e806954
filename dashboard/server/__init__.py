"""The Flask side of the dashboard: who may enter, and the routes that are not Dash pages."""
