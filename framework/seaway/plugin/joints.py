"""What an author of joint models, or of changes of variable, may use."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.inference.bandwidths import linear_bins
    from seaway.interfaces.change import Change
    from seaway.numerics.roots import polish
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = ["Change", "linear_bins", "polish"]
