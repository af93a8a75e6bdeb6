"""Any table with latitude and longitude: one general reader, and a row of data for each dialect."""
