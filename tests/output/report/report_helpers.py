"""Ways to make and to read reports of tiny drives."""

import json
import re
import subprocess
import xml.etree.ElementTree as ET
from html import unescape

import pandas as pd
from helpers import straight

import tracklog


class Page:
    """A report's page, as its reader and as its scripts see it."""

    def __init__(self, source, folder, **options):
        self.html = tracklog.report(source, folder / "report.html", **options).read_text("utf-8")
        self.data = json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', self.html)[1])
        self.main = self.html[self.html.index("<main>") : self.html.index("</main>")]
        self.text = " ".join(unescape(re.sub(r"<[^>]*>", " ", self.main)).split())

    def rows(self, table_id):
        body = re.search(rf'(?s)<table id="{table_id}">.*?<tbody>(.*?)</tbody>', self.main)[1]
        rows = re.findall(r"(?s)<tr.*?</tr>", body)
        return [re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row) for row in rows]


def pdf_text(path):
    return " ".join(subprocess.check_output(["pdftotext", "-layout", path, "-"]).decode().split())


def svg_text(path):
    return " ".join("".join(text.itertext()) for text in ET.parse(path).findall(".//{*}text"))


def shuttle(start_hours):
    """A trip of 2 km at each of these hours after the first, eastwards and back by turns."""
    there = straight((100, 20), interval=5)
    back = there.assign(lat=there["lat"].to_numpy()[::-1], lon=there["lon"].to_numpy()[::-1])
    trips = [
        (back if number % 2 else there).assign(time=there["time"] + pd.Timedelta(hours=hours))
        for number, hours in enumerate(start_hours)
    ]
    return pd.concat(trips, ignore_index=True)


def drive_and_flight():
    """Two logs: a drive of 4 km at 72 km/h, and two hours later 540 km at 810 km/h from its end."""
    drive = straight((200, 20), interval=5).assign(elevation_m=250.0)
    airport = tuple(drive[["lat", "lon"]].iloc[-1])
    flight = straight((2400, 225), interval=20, origin=airport).assign(elevation_m=10_000.0)
    return [drive, flight.assign(time=flight["time"] + pd.Timedelta(hours=2))]
