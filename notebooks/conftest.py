import os
from importlib import import_module

# Progress bars depend on the machine's speed: keep them out of compared output.
os.environ["TQDM_DISABLE"] = "1"
# Figures are drawn inline, whatever this machine uses elsewhere.
os.environ.pop("MPLBACKEND", None)
# A first list of the fonts can be slow, and matplotlib then says so on standard
# error. Make the list here, so that no notebook does.
import_module("matplotlib.font_manager")
