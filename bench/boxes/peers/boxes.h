// Input and timing for the C++ peers.
#include <chrono>
#include <cstdio>
#include <fstream>
#include <stdexcept>
#include <vector>

struct Row {
    double xmin, ymin, xmax, ymax;
};

// Reads a file of rows as they lie in memory.
inline std::vector<Row> read_rows(const char* path) {
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    if (!file) throw std::runtime_error(path);
    std::vector<Row> rows(file.tellg() / sizeof(Row));
    file.seekg(0).read(reinterpret_cast<char*>(rows.data()), rows.size() * sizeof(Row));
    return rows;
}

class Stopwatch {
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

public:
    double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
};

// Prints a result the way rectcheck --count --stats does.
inline void print_stats(long long count, double index, double search) {
    std::printf("{\"count\": %lld, \"seconds\": {\"index\": %f, \"search\": %f}}\n", count, index, search);
}
