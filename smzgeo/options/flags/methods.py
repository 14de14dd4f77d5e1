"""What an increment method assumes of a borehole."""

from ...language import Text

FLAGS = {
    "thin_soil": Text(
        "under 2 m of soil lies on rock, so the direct increment was taken between those of bare rock and of 2 m"
    ),
}
