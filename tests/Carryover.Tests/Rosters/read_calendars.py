"""Prints what Python's icalendar finds in each file of a zip, as JSON."""

import json
import sys
import zipfile

import icalendar


def describe(event):
    texts = [str(event.get(name, "")) for name in ("uid", "summary", "location", "description")]
    return texts + [event.decoded(name).isoformat() for name in ("dtstart", "dtend", "dtstamp")]


def read(text):
    calendar = icalendar.Calendar.from_ical(text)
    assert calendar["version"] == "2.0" and calendar["prodid"] and calendar.subcomponents
    assert not any(part.errors for part in calendar.walk())
    return [describe(event) for event in calendar.walk("VEVENT")]


with zipfile.ZipFile(sys.argv[1]) as archive:
    print(json.dumps({name: read(archive.read(name)) for name in archive.namelist()}))
