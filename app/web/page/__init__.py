"""What the page shows: the form, the pictures and the results."""
