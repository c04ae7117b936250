"""What the searches, readers and printers share. No proof rests on it."""
