"""From tables to people and files: terminal tables, figures, reports and exports."""
