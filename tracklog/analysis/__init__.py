"""From the points table to cleaned steps, trips, stops, summaries and comparisons."""
