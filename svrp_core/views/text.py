"""Users' text, made safe for charts, maps and HTML."""


def escaped(text: str) -> str:
    """Text that plotly, folium and HTML show exactly as it is.

    `html.escape` isn't enough: folium runs `${…}` in the browser and `{{…}}` in Jinja, and plotly
    reads `%{…}` and `$…$`. None of them looks inside numeric entities.
    """
    return "".join(char if char.isalnum() or char == " " else f"&#{ord(char)};" for char in text)
