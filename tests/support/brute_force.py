"""The best profit of a very small case, by trying everything. It shares no code with the product's rules."""

from collections import defaultdict
from itertools import permutations, product
from math import inf


class BruteForce:
    def __init__(self, case):
        self.rows = defaultdict(list, {name: list(table.with_defaults().rows()) for name, table in case.items()})
        self.types = {row["wagon_type"]: row for row in self.rows["wagon_types"]}
        self.connections = {row["connection"]: row for row in self.rows["connections"]}
        self.bans = {tuple(row.values()) for row in self.rows["bans"]}
        self.settings = defaultdict(float, {row["setting"]: float(row["value"]) for row in self.rows["settings"]})
        days = [row["departure"].toordinal() for row in self.rows["services"]]
        self.horizon = max(days) - min(days) + 1 if days else 0

    def best_profit(self):
        """None if no plan keeps the rules."""
        best = None
        for trains in product(*(list(self.trains(family)) for family in self.rows["families"])):
            if all(sum(used[name] for used, _ in trains) <= row["available"] for name, row in self.types.items()):
                profit = sum(profit for _, profit in trains)
                best = profit if best is None else max(best, profit)
        return best

    def may_have(self, family, wagons):
        """This and `may_place` are for a subclass, whose plans have a past."""
        return True

    def may_place(self, shipment, place):
        """`place` is a service, portion, wagon type and wagon number, or None for a refusal."""
        return True

    def fits(self, wagon_type, shipments):
        slots = defaultdict(list)
        for row in self.rows["loading_schemes"]:
            if row["scheme"] == self.types[wagon_type]["scheme"]:
                slots[row["combination"]].append((row["shipment_types"].split("/"), row["max_weight_kg"]))
        return any(
            all(
                s["shipment_type"] in kinds and s["weight_kg"] <= kg
                for s, (kinds, kg) in zip(shipments, some, strict=True)
            )
            for combination in slots.values()
            for some in permutations(combination, len(shipments))
        )

    def trains(self, family):
        """Each composition that keeps the family's own rules, as its use of the fleet and its best profit."""
        name = family["family"]
        own = [row for row in self.connections.values() if row["family"] == name]
        places = list(product(["main", "through"][: 1 + any(row["leg"] == "long" for row in own)], self.types))
        given = {
            table: defaultdict(
                int, {(r["portion"], r["wagon_type"]): r["wagons"] for r in self.rows[table] if r["family"] == name}
            )
            for table in ("wagon_requirements", "initial_compositions")
        }
        for counts in product(range(4), repeat=len(places)):
            wagons = [place for place, count in zip(places, counts, strict=True) for _ in range(count)]
            if not self.may_have(name, wagons):
                continue
            length = {"": self._sum(wagons, "length_m"), "through_": self._sum(wagons, "length_m", "through")}
            if any(metres > self._limit(family, part, "max_length_m") for part, metres in length.items()):
                continue
            if any(wagons.count(place) < count for place, count in given["wagon_requirements"].items()):
                continue
            if any(
                (c["connection"], k, None) in self.bans and (p == "through" or c["leg"] == "short")
                for p, k in wagons
                for c in own
            ):
                continue
            earned = self.best_loading(family, wagons)
            if earned in (None, -inf):
                continue
            used = defaultdict(int)
            for place in places:
                sets = self._limit(family, "through_" if place[0] == "through" else "", "trainsets")
                change = wagons.count(place) - given["initial_compositions"][place]
                used[place[1]] += sets * wagons.count(place)
                earned -= sets * wagons.count(place) * self.types[place[1]]["cost_per_day"] * self.horizon
                earned -= sets * abs(change) * self.settings["shunt_add_cost" if change > 0 else "shunt_remove_cost"]
            bonus = sum(family[f"{p}bonus_per_m"] * max(0, m - family[f"{p}bonus_above_m"]) for p, m in length.items())
            yield used, earned + bonus

    def best_loading(self, family, wagons):
        """Revenue less penalties with these (portion, type) wagons; None if they are too heavy by themselves."""
        own = {name: row for name, row in self.connections.items() if row["family"] == family["family"]}
        services = [row for row in self.rows["services"] if row["connection"] in own]
        shipments = [row for row in self.rows["shipments"] if row["connection"] in own]
        coupled = {row["coupled_to"] for row in services}
        is_long = {row["service"]: own[row["connection"]]["leg"] == "long" for row in services}
        spare = {
            row["service"]: (
                row["max_weight_kg"] or self._limit(family, "through_" * is_long[row["service"]], "max_weight_kg")
            )
            - self._sum(wagons, "tare_kg", "through" if is_long[row["service"]] else None)
            for row in services
        }
        aboard = defaultdict(list)

        def earnings(carried):
            total = sum(shipment["revenue"] for shipment in carried)
            for name, row in own.items():
                if offered := sum(s["units"] for s in shipments if s["connection"] == name):
                    share = sum(s["units"] for s in carried if s["connection"] == name) / offered
                    total -= row["shortfall_penalty"] * max(0, row["target_share"] - share)
            return total

        def best(index, carried):
            if index == len(shipments):
                return earnings(carried)
            shipment = shipments[index]
            found = best(index + 1, carried) if self.may_place(shipment, None) else -inf
            for service, (wagon, (portion, kind)) in product(services, enumerate(wagons)):
                name, weighed = service["service"], {service["service"], service["coupled_to"]} - {None}
                if (
                    service["connection"] == shipment["connection"]
                    and shipment["release"] <= service["departure"]
                    and service["arrival"] <= shipment["due"]
                    and (not is_long[name] if portion == "main" else name not in coupled)
                    and (shipment["connection"], kind, shipment["shipment_type"]) not in self.bans
                    and all(spare[each] >= shipment["weight_kg"] for each in weighed)
                    and self.may_place(shipment, (name, portion, kind, wagons[: wagon + 1].count((portion, kind))))
                    and self.fits(kind, [*aboard[name, wagon], shipment])
                ):
                    aboard[name, wagon].append(shipment)
                    spare.update({each: spare[each] - shipment["weight_kg"] for each in weighed})
                    found = max(found, best(index + 1, [*carried, shipment]))
                    spare.update({each: spare[each] + shipment["weight_kg"] for each in weighed})
                    aboard[name, wagon].pop()
            return found

        return best(0, []) if min(spare.values(), default=0) >= 0 else None

    def _sum(self, wagons, column, portion=None):
        return sum(self.types[kind][column] for own, kind in wagons if portion in (None, own))

    @staticmethod
    def _limit(family, prefix, name):
        return family[name] if family[prefix + name] is None else family[prefix + name]
