"""What every part uses: errors, array types, words for numbers, and DNA strings."""
