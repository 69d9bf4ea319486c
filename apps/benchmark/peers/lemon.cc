// Times LEMON's NetworkSimplex on a DIMACS file, in which a capacity of -1 means none.
// Usage: lemon FILE REPEATS. Prints the least milliseconds that run() took, and the cost.
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>

int main(int, char** arguments) {
  using Graph = lemon::SmartDigraph;
  Graph graph;
  Graph::ArcMap<long long> lower(graph), capacity(graph), cost(graph);
  Graph::NodeMap<long long> supply(graph);
  std::ifstream file(arguments[1]);
  lemon::readDimacsMin(file, graph, lower, capacity, cost, supply);

  double leastMs = 1e300;
  long long total = 0;
  for (int repeat = std::atoi(arguments[2]); repeat > 0; repeat--) {
    lemon::NetworkSimplex<Graph, long long> simplex(graph);
    simplex.upperMap(capacity).costMap(cost).supplyMap(supply);
    const auto start = std::chrono::steady_clock::now();
    if (simplex.run() != simplex.OPTIMAL) return 1;
    const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
    leastMs = std::min(leastMs, took.count());
    total = simplex.totalCost();
  }
  std::printf("%f %lld\n", leastMs, total);
}
