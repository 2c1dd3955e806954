"""From time stamps to seconds that only move forward."""
