"""Files and objects in; exports out."""
