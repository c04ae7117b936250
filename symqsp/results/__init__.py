"""What the commands return: frozen views of a checked document, which print a summary of it.

The names are listed in __init__.pyi. Each is imported on first use, so that a command loads only its own.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
