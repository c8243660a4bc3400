"""Campaigns, which run optimizers over many test functions and report on them as papers do."""

from gkls2py.campaign.api import run
from gkls2py.campaign.reporting.reports import report
from gkls2py.campaign.results import Results

__all__ = ["Results", "report", "run"]
