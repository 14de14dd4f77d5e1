"""What a release promises to QGIS's scripts and models. Run in QGIS's Python, this records it.

PYTHONPATH=UNPACKED_ZIP QT_QPA_PLATFORM=offscreen python3 tests/release/snapshot_qgis.py tests/release/COMMIT
"""

import json
import sys
from pathlib import Path

from qgis.core import QgsApplication

if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    from smzgeo_qgis.provider import Provider

    provider = Provider()
    application.processingRegistry().addProvider(provider)
    promised = {
        algorithm.id(): {
            "parameters": {
                each.name(): [each.type(), each.options() if each.type() == "enum" else None]
                for each in algorithm.parameterDefinitions()
            },
            "outputs": {each.name(): each.type() for each in algorithm.outputDefinitions()},
        }
        for algorithm in provider.algorithms()
    }
    Path(sys.argv[1], "qgis.json").write_text(json.dumps(promised) + "\n")
