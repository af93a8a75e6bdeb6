from .plotting import PLOT_FORMATS as PLOT_FORMATS, plot as plot
from .reporting import REPORT_FORMATS as REPORT_FORMATS, report as report
