"""Does a kick reset an oscillator weakly (type 1) or strongly (type 0)?

The type is the degree of the map from the phase at the kick to the phase after it.
"""

import matplotlib.pyplot as plt
import numpy as np
from scipy.integrate import solve_ivp

import eigenflow as ef


def oscillator(time, z):
    """Its cycle is the unit circle, with period 1. Off the cycle, it turns at another speed."""
    return (2j * np.pi + (1 + 0.5j) * (1 - abs(z) ** 2)) * z


def measure(kick, trials=300):
    """The phase at each kick, and the phase five periods later, in turns and with an error."""
    random = np.random.default_rng(0)
    old = random.random(trials)
    settled = solve_ivp(oscillator, (0, 5), np.exp(2j * np.pi * old) + kick, rtol=1e-6).y[:, -1]
    return old, random.normal(np.angle(settled) / (2 * np.pi), 0.01) % 1


figure, rows = plt.subplots(2, 2, figsize=(8, 8), layout="constrained")
for kick, panels in zip((0.6, 1.5), rows, strict=True):
    result = ef.analyze(*measure(kick), period=1)
    action = result.action()
    trust = "confirmed" if action.confirmed else "tentative"
    print(f"A kick of {kick} gives type {action.degree} resetting ({trust}).")

    # The image's phase against the point's is the phase transition curve.
    cycle, curve = ef.plot.phases(result, ax=panels)
    cycle.set_title(f"The phases of the kicks of {kick}")
    curve.set(title=f"Type {action.degree} resetting", xlabel="old phase", ylabel="new phase")
figure.savefig("phase_resetting.png")
