"""What every package needs: errors, language and its catalogue, text, files and settings."""
