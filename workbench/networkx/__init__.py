"""The NetworkX backend `workbench`, which computes NetworkX's functions with the kernels.

NetworkX imports `info` whenever it is itself imported. It imports `backend`, and with it `costs`
and `server`, as soon as the backend is named. Those four import nothing heavy at their top, so that
a script whose graphs are small pays nothing for NumPy or Neo4j's driver.
"""
