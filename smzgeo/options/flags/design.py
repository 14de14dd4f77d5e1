"""What a code assumes of a borehole, and what it leaves out."""

from ...language import Text

FLAGS = {
    "no_site_class": Text(
        "with no Vs its site class is not known; it takes the spectrum of the ground around it, or with none known, "
        "that of the code's worst class"
    ),
    "shallow_rock_unknown": Text(
        "with no log, the class for soft soil on shallow rock cannot be told; Vs30 alone gave its class"
    ),
}
