"""What QGIS shows of a result: each layer's style and fields, project.qgs and its print layout.

All of it is written as XML, so that no QGIS is needed. The plugin styles the layers that it loads from here too.
"""
