"""The usual names of columns, as patterns over a header's words. Earlier meanings pick first."""

from svrp_core.formats.tables.columns import Vocabulary

_WHO = "(customer|cust|client|store|shop|stop|site|outlet|account|location|node|ship to|kunden?)"
_NUMBER = "(id|no|nr|num|number|nummer|code|ref|reference|key)"
_LOAD = (
    "(demand|qty|quantity|pallets?|cases|crates|boxes|cartons|parcels|packages|pieces|units|"
    "cages|totes|load|order size|menge|bedarf|cantidad|quantite|aantal)"
)
_BULK = "(weight|wt|kg|kgs|lbs?|tonnes|tons|litres|liters|gallons|volume|vol|m3|cbm|gewicht)"
_SPACE = "(volume|vol|volumen|cube|cubage|cubic|m3|cbm|ft3|cu ?ft)"
_LIQUID = "(litres|liters|gallons)"
_SPREAD = "(std|sd|stdev|stddev|std dev|standard deviation|sigma)"
_WINDOW = "((delivery |time )?(window|slot)|tw|time|delivery|deliver)"
_TIME_UNIT = "( (hh mm|h|hrs?|hours?|mins?|minutes?|s|secs?|seconds?))?"
_NOT_A_LOAD = r"(?!.*\b(price|cost|value|date|time|id|no|type|per|max|unit|capacity|std|sd)\b)"

CUSTOMER_COLUMNS: Vocabulary = {
    "name": (f"{_WHO} ?name|company( name)?", _WHO.replace("location|", ""), "location|label|naam"),
    "id": (
        f"{_WHO} ?{_NUMBER}",
        f"(order|delivery|job|shipment) ?{_NUMBER}",
        _NUMBER,
        _WHO.replace("location|", ""),
    ),
    "type": (f"({_WHO}|row) type|kind|role|typ", "is depot"),
    "lat": ("latitude|breite|breitengrad|latitud", r".*\b(lat|latitude)\b(?!.*\b(lon|lng)).*"),
    "lon": (
        "longitude|long|lng|lange|langengrad|longitud",
        r"(?!.*\blat).*\b(lon|lng|longitude)\b.*|(gps|geo|customer|store) long|long deg\w*",
    ),
    "coordinates": ("lat(itude)? ?(lon|lng|long|longitude)|coords|gps( coordinates)?|position",),
    "x": (r"x ?(coord\w*|pos\w*|km|m)|(coord\w*|pos) x|easting",),
    "y": (r"y ?(coord\w*|pos\w*|km|m)|(coord\w*|pos) y|northing",),
    "address": (
        "(full|delivery|street|shipping|ship to|customer) address|addr|adresse|adres",
        "address( line)? ?1|street|strasse",
    ),
    "postcode": ("post(al)? ?code|zip( ?code)?|plz",),
    "city": ("town|ort|suburb",),
    "demand_std": (rf"({_LOAD}|{_BULK}) {_SPREAD}( \w+)?|{_SPREAD}( {_LOAD})?",),
    "demand_variance": (f"({_LOAD} )?(variance|var)",),
    "order_probability": (r"(order )?(probability|prob|chance)( of order\w*)?( pct| percent)?",),
    "service_minutes": (
        f"(service|unload|unloading|stop|dwell|handling|visit) ?(time|duration){_TIME_UNIT}",
        f"(service|unload|unloading|dwell|duration){_TIME_UNIT}",
    ),
    "window_start": (
        f"{_WINDOW} ?(start|from|open|opens|begin|earliest|after){_TIME_UNIT}",
        f"(earliest|ready|open|opens|opening|start|from|not before|von)( time| at)?{_TIME_UNIT}",
        "earliest (arrival|delivery)( time)?",
    ),
    "window_end": (
        f"{_WINDOW} ?(end|to|until|close|closes|latest|by|before){_TIME_UNIT}",
        f"(latest|due|close|closes|closing|end|to|until|deadline|bis)( time| at| by)?{_TIME_UNIT}",
        "latest (arrival|delivery)( time)?|due date",
    ),
    "window": (
        "(delivery )?(time )?(window|slot)|timewindow|tw",
        "(opening|delivery) (hours|times)|zeitfenster",
    ),
    "volume": (
        rf"{_NOT_A_LOAD}.*\b{_SPACE}\b.*",
        f"((order|total) )?{_LIQUID}",
    ),
    "demand": (
        f"((mean|avg|average|expected|order|total) )?{_LOAD}( mean)?",
        rf"(no|number) (of )?{_LOAD}|{_NOT_A_LOAD}.*\b{_LOAD}\b.*",
        rf"{_NOT_A_LOAD}.*\b({_BULK}|{_SPACE})\b.*",
    ),
    "priority": ("prio|importance",),
}

SPREAD_OF_VOLUME = rf"({_SPACE}|{_LIQUID}) {_SPREAD}( \w+)?"

VEHICLE_COLUMNS: Vocabulary = {
    "name": ("(vehicle )?(kind|type)|vehicle( name| id)?|id",),
    "count": ("number( of vehicles)?|vehicles|available|qty|quantity|no",),
    "volume_capacity": (rf"(?!.*\b(cost|price|per)\b).*\b{_SPACE}\b.*",),
    "capacity": (r"(capacity|payload|max load|max weight|weight (capacity|limit))\b.*",),
    "reloads": ("((max|most|planned) )?reloads( allowed)?",),
    "depot": ("(start|home)( depot)?",),
    "end_depot": ("end",),
    "ends_at_last_stop": ("open( route)?|one way|end at last stop",),
    "shift": (f"shift( length)?{_TIME_UNIT}",),
    "route_limit": (f"(route limit|max duration){_TIME_UNIT}",),
    "break_after": (f"(break|rest) (after|due){_TIME_UNIT}",),
    "break_minutes": (f"(break|rest)( length| duration| time)?{_TIME_UNIT}",),
    "cost_per_vehicle": ("fixed cost|cost per day|day rate",),
    "cost_per_km": ("per km|km cost",),
    "cost_per_driving_hour": (),
    "pay_per_hour": ("cost per hour|hourly (rate|pay|cost)|wage",),
    "overtime_per_hour": ("overtime( rate| pay)?",),
}

PAIR_COLUMNS: Vocabulary = {
    "from": (rf"(from|origin|source|start|von)( {_WHO})?( {_NUMBER}| name)?|i",),
    "to": (rf"(to|destination|dest|target|end|nach)( {_WHO})?( {_NUMBER}| name)?|j",),
    "distances": (r".*\b(distance|dist|length|km|kilomet\w+|met(re|er)s|miles)\b.*",),
    "durations": (r".*\b(duration|time|minutes|mins?|seconds|secs?|hours)\b.*",),
}


# Lengths of time only: an `actual arrival` is a time of day, and must not pass for one.
_LENGTH = (
    "( (driving|drive|travel|leg|trip))?( (time|duration))?"
    "( (in )?(s|secs?|seconds|mins?|minutes|h|hrs?|hours))?"
)
TRIP_COLUMNS: Vocabulary = {
    "planned": (f"(planned|plan|expected|estimated|scheduled|nominal){_LENGTH}",),
    "actual": (f"(actual|real|observed|measured|driven){_LENGTH}",),
    "date": ("(trip |delivery )?(date|day|datum)",),
    "from": ("(from|origin)( id| stop| name)?",),
    "to": ("(to|destination)( id| stop| name)?",),
}


PLAN_COLUMNS: Vocabulary = {
    "route": ("route ?(id|no|number|name)", "tour|round|run"),
    "vehicle": (
        "vehicle ?(id|name|no|number)",
        "(van|truck)( ?no)?|lorry",
        "driver( ?name)?|fahrzeug",
    ),
    "stop": (
        "stop ?(no|number)",
        "(stop ?)?sequence|seq|position",
        "(stop|visit|delivery) ?order|drop( ?no)?",
        "order|reihenfolge",
    ),
    "id": ("customer ?id", "customer|stop ?id", *CUSTOMER_COLUMNS["id"]),
    "name": CUSTOMER_COLUMNS["name"],
    "type": (),
    "departure_minutes": ("departure",),
    "wait_minutes": ("waits?",),
    "refill_below": (),
    "reason": (),
    "remedy": (),
}
