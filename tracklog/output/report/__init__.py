"""A drive goes in; its report comes out as a page or a PDF, or one figure of it as a file.

`reporting` and `plotting` are the entry points. `content` holds what a report says, with `title`,
`overview`, `road_tables`, `speeding` and `early_comparison`. `chart_data` holds what it draws, with
`thinning` and `distributions`. The rest only lay that out: `html_report` with `script_data` and
`assets/`, and `pdf_report` with `figures` and `track_figure`.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
