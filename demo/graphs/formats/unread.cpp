// The conversions go to Pajek or Matrix Market, which keep direction, weights and lone vertices.
#include "graphs/formats/unread.hpp"

#include <algorithm>

#include "graphs/encoding.hpp"
#include "graphs/lines.hpp"
#include "graphs/reader.hpp"

namespace demo {
namespace {

struct Unread {
  const char* what;
  std::string_view python = {};  // FILE stands for the file's name
};

constexpr Unread kGraphMl{
    "GraphML", "import networkx as nx; nx.write_pajek(nx.read_graphml('FILE'), 'graph.net')"};
constexpr Unread kGexf{"GEXF",
                       "import networkx as nx; nx.write_pajek(nx.read_gexf('FILE'), 'graph.net')"};
constexpr Unread kGml{
    "GML", "import networkx as nx; nx.write_pajek(nx.read_gml('FILE', label='id'), 'graph.net')"};
constexpr Unread kNpz{
    "an .npz file",
    "from scipy import io, sparse; io.mmwrite('graph.mtx', sparse.load_npz('FILE'))"};
constexpr Unread kMat{"MATLAB's .mat",
                      "from scipy import io; io.mmwrite('graph.mtx', io.loadmat('FILE', "
                      "simplify_cells=True)['Problem']['A'])"};
constexpr Unread kMatInHdf5{
    "MATLAB's .mat in HDF5",
    "import h5py; from scipy import io, sparse; A = h5py.File('FILE')['Problem/A']; "
    "n = len(A['jc']) - 1; "
    "io.mmwrite('graph.mtx', sparse.csc_array((A['data'], A['ir'], A['jc']), (n, n)))"};
constexpr Unread kHdf5{
    "HDF5", "import h5py, numpy; numpy.savetxt('graph.txt', h5py.File('FILE')['edges'], '%s')"};
constexpr Unread kRutherfordBoeing{
    "Rutherford-Boeing, which bitgb does not read; the collections offer Matrix Market too"};
constexpr Unread kWorkbook{"a workbook; save the sheet as CSV"};

[[noreturn]] void refuse(const Unread& format, const std::string& name) {
  const std::string start = name + ": this is " + format.what;
  if (format.python.empty()) throw ReadError(start);
  std::string line(format.python);
  // The line is there to be pasted, so a name that could end Python's string stays out of it.
  if (name.find_first_of("'\\") == name.npos) line.replace(line.find("FILE"), 4, printable(name));
  throw ReadError(start + ", which bitgb does not read; convert it in Python: " + line);
}

// GML is a list of keys and values, of which "graph [" comes after at most a creator and a version.
bool is_gml(Lines lines) {
  while (lines.next_data()) {
    const std::string line = lower_case(trim(lines.line()));
    if (line.starts_with("creator") || line.starts_with("version")) continue;
    if (!line.starts_with("graph")) return false;
    const std::string_view rest = trim(std::string_view(line).substr(5));
    return rest.empty() ? lines.next_data() && trim(lines.line()).starts_with('[') : rest[0] == '[';
  }
  return false;
}

// The third line has a type such as "rsa" and the sizes, and the fourth has Fortran's formats.
bool is_rutherford_boeing(Lines lines) {
  if (!lines.next_line() || !lines.next_line() || !lines.next_line()) return false;
  const std::string type = lower_case(lines.line().substr(0, 4));
  return type.find_first_of("rcpiq") == 0 && (type.ends_with("a ") || type.ends_with("e ")) &&
         lines.next_line() && lines.line().starts_with('(');
}

}  // namespace

void refuse_binary_formats(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("MATLAB 7.3 MAT-file")) refuse(kMatInHdf5, name);
  if (bytes.starts_with("MATLAB 5.0 MAT-file")) refuse(kMat, name);
  if (bytes.starts_with("\x89HDF")) refuse(kHdf5, name);
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) refuse(kWorkbook, name);
}

void refuse_text_formats(std::string_view text, const std::string& name) {
  constexpr size_t kTop = 1 << 14;
  const std::string_view top = trim(text.substr(0, kTop));
  if (top.starts_with('<') && top.find("<graphml") != top.npos) refuse(kGraphMl, name);
  if (top.starts_with('<') && top.find("<gexf") != top.npos) refuse(kGexf, name);
  const Lines::Progress none;
  if (is_gml(Lines(top, name, none))) refuse(kGml, name);
  if (is_rutherford_boeing(Lines(top, name, none))) refuse(kRutherfordBoeing, name);
}

void refuse_zipped_formats(const std::vector<std::string>& members, const std::string& name) {
  for (const std::string& member : members) {
    if (member == "[Content_Types].xml" || member == "META-INF/manifest.xml") {
      refuse(kWorkbook, name);
    }
  }
  const auto is_array = [](const std::string& member) { return member.ends_with(".npy"); };
  if (!members.empty() && std::ranges::all_of(members, is_array)) refuse(kNpz, name);
}

std::string conversion_advice(const std::string& name) {
  return "convert it with: bitgb convert " + printable(name) +
         " --output graph.mtx --labels labels.csv";
}

}  // namespace demo
