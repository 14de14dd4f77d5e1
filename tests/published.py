"""Check values from the papers, so that a bare clone is tested against them."""

# The paper_ values are table 4 of Aleshin, Pogrebchenko and Nikitin 2025. The others were computed from the papers'
# formulas, apart from smzgeo, with no nonlinear reduction.
_NAMES = "id paper_r0 paper_r1 paper_b paper_delta_i vs30 rigidity design_rigidity"
_NAMES += " fa fv delta_i_rigidity delta_i_impedance"
_WELLS = """
       103   2500    500    2.0    0.7  801.5 1969.5  500.1  0.955  1.089 -0.798  -0.58
       201   2500    668    2.4    0.9  430.1  976.0  665.6  1.212  1.569 -0.289 -0.165
       204   2500    807    2.0    0.6  430.7  928.4  806.9  1.233   1.61 -0.253 -0.141
       205   2500    597    2.0    0.7  399.8  878.9  597.4  1.256  1.656 -0.213 -0.117
       209   2500    578    1.9    0.6  517.0 1187.6  578.1  1.134  1.416 -0.432 -0.264
       212   2500    739    2.4    0.9  417.1  908.3  739.4  1.242  1.628 -0.237 -0.131
       221   2500    605    1.9    0.6  497.6 1133.0  605.0  1.152  1.451 -0.397 -0.239
       230   2500    994    2.1    0.6  383.4  876.2  432.2  1.258  1.659 -0.211 -0.115
       234   2500   1069    1.9    0.4  529.3 1190.5 1069.3  1.133  1.415 -0.433 -0.265
       217   2000    720   2.73    1.0  327.8  717.2  719.9  1.346  1.841 -0.066 -0.033
       223   2000    672    2.0    0.6  310.4  652.5  672.3   1.39  1.934  0.003  0.001
       226   2000    709   2.25    0.7  440.1  947.0  863.2  1.225  1.593 -0.267 -0.151
       228   2000    742    2.7    1.0  343.7  748.8  742.5  1.327    1.8 -0.097  -0.05
       237   2000    688    2.3    0.8  342.3  708.1  687.7  1.352  1.853 -0.057 -0.029
"""
KHABAROVSK_WELLS = [dict(zip(_NAMES.split(), line.split())) for line in _WELLS.strip().splitlines()]

# NEHRP's site coefficients for classes A to E, as Aleshin 2018 prints them, at these Ss and S1 in g.
NEHRP_SS, NEHRP_S1 = (0.25, 0.5, 0.75, 1.0, 1.25), (0.1, 0.2, 0.3, 0.4, 0.5)
NEHRP_FA = [[0.8] * 5, [1.0] * 5, [1.2, 1.2, 1.1, 1.0, 1.0], [1.6, 1.4, 1.2, 1.1, 1.0], [2.5, 1.7, 1.2, 0.9, 0.9]]
NEHRP_FV = [[0.8] * 5, [1.0] * 5, [1.7, 1.6, 1.5, 1.4, 1.3], [2.4, 2.0, 1.8, 1.6, 1.5], [3.5, 3.2, 2.8, 2.4, 2.4]]
