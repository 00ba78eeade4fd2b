"""The seasons in the Mauna Loa record are a rhythm, in every decade."""

import eigenflow as ef

weekly = ef.datasets.mauna_loa()
result = ef.analyze_series(weekly)
print(result)
ef.plot.save_overview(result, "co2_record.png")

decades = ef.sliding_window(weekly, 520, fill=True, n_jobs=1)
print(decades)
ef.plot.save_overview(decades, "co2_decades.png")
