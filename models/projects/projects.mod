# Whole-number choices with three objectives: which projects should a town fund?
#   amlet solve projects.mod --method pareto
#   amlet solve projects.mod -e 'solve goal (Jobs target 90, Homes target 150 priority 2);'

set PROJECTS;
param budget >= 0;            # $ million
param price {PROJECTS} >= 0;  # $ million
param jobs {PROJECTS};
param homes {PROJECTS};
param trees {PROJECTS};

var Fund {PROJECTS} binary;

maximize Jobs: sum {p in PROJECTS} jobs[p] * Fund[p];
maximize Homes: sum {p in PROJECTS} homes[p] * Fund[p];
maximize Trees: sum {p in PROJECTS} trees[p] * Fund[p];

subject to Budget: sum {p in PROJECTS} price[p] * Fund[p] <= budget;

data;
param budget := 20;
param: PROJECTS: price jobs homes trees :=
  harbour            9   70     0   -40
  flats              8   15   120     0
  cottages           5   10    45    30
  market             4   35     0     0
  park               3    5     0   200
  mill               6   25    40    10
  orchard            2    8     0    90;
end;
