# A first linear program: what should a workshop make this week?
#   amlet solve workshop.mod --sensitivity
#   amlet sweep workshop.mod --vary 'available[labour]=60..140:20'

set PRODUCTS;
set RESOURCES;
param margin {PRODUCTS};  # $ a piece
param needs {RESOURCES, PRODUCTS} >= 0;
param available {RESOURCES} >= 0;

var Make {PRODUCTS} >= 0;

maximize Profit: sum {p in PRODUCTS} margin[p] * Make[p];

subject to Limit {r in RESOURCES}:
    sum {p in PRODUCTS} needs[r,p] * Make[p] <= available[r];

data;
param: PRODUCTS: margin := stool 18  bench 45  table 80;
param: RESOURCES: available := labour 100  timber 180  varnish 30;
param needs: stool bench table :=
  labour       1     2     5
  timber       2     6     8
  varnish      0.5   0.5   1;
end;
