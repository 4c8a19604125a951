"""From a GeoJSON file to small outlines that are paired with a survey's areas. Nothing here draws."""
