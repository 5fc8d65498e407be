"""Which wagons form each family's trains, and which shipment rides where (Bij de Vaate, 2022)."""
