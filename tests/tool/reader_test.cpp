// Matrix Market and edge lists: the forms that the reader takes, and what it says of the rest.
#include "reading.hpp"

namespace {

using namespace std::string_literals;
using namespace reading;

std::string market(const std::string& kind, const std::string& body) {
  return "%%MatrixMarket matrix " + kind + '\n' + body;
}

std::string replaced(std::string text, char old, const std::string& with) {
  for (size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += with.size()) {
    text.replace(at, 1, with);
  }
  return text;
}

std::string widened(const std::string& text, size_t width, bool big_endian) {
  std::string wide;
  for (const char letter : text) {
    wide.append(big_endian ? width - 1 : 0, '\0') += letter;
    wide.append(big_endian ? 0 : width - 1, '\0');
  }
  return wide;
}

}  // namespace

TEST_CASE("Matrix Market reads in every layout, field and symmetry") {
  expect_edges({
      {market("coordinate pattern general", "3 3 2\n1 2\n3 1\n"), "1>2 3>1"},
      {market("coordinate integer symmetric", "3 3 2\n2 1 -7\n3 3 0\n"), "2-1:-7 3-3:0"},
      {market("coordinate real skew-symmetric", "2 2 1\n2 1 1.5D1\n"), "2>1:15 1>2:-15"},
      {market("coordinate complex hermitian", "2 2 1\n2 1 3 -4\n"), "2-1:5"},
      {market("coordinate complex skew-symmetric", "2 2 1\n2 1 3 4\n"), "2>1:5 1>2:5"},
      {market("coordinate double general", "2 5 1\n2 5 +.5"), "2>5:0.5"},
      {market("array real general", "2 3\n1\n0\n0\n4\n5\n0\n"), "1>1:1 2>2:4 1>3:5"},
      {market("array integer symmetric", "3 3\n0\n1\n2\n0\n3\n4\n"), "2-1:1 3-1:2 3-2:3 3-3:4"},
      {market("array real skew-symmetric", "3 3\n0\n0\n6\n"), "3>2:6 2>3:-6"},
      {market("coordinate pattern general", "4 4 0\n"), ""},
      {"\n% by me\n%matrixmarket MATRIX Coordinate Pattern General\n%\n\n2 2 1\n\n 1\t2 \n% end\n",
       "1>2"},
  });
}

TEST_CASE("a faulty Matrix Market file is refused with its line and the cause") {
  const auto pattern = [](const char* body) { return market("coordinate pattern general", body); };
  expect_errors({
      {pattern(""), "f:1: the file is cut off"},
      {pattern("3 3 2\n1 2\n"), "f:3: the file is cut off: it ends after 1 of 2"},
      {pattern("3 3 2\n1 2\n3"), "f:4: an entry needs 2 numbers"},
      {pattern("3 3 1\n1 2\n2 3\n"), "f:4: more entries than the 1"},
      {pattern("3 3 1\n0 2\n"), "f:3: the row '0' is not a whole number from 1 to 3"},
      {pattern("3 3 1\n1 4\n"), "f:3: the column '4'"},
      {pattern("3 -3 1\n1 2\n"), "f:2: the size '-3'"},
      {pattern("3 3 999999999999999999\n1 2\n"),
       "f:2: the header gives 999999999999999999 entries"},
      {pattern("99999999999999 3 1\n1 2\n"), "f:2: 99999999999999 vertices are too many"},
      {market("array real general", "100000 100000\n1\n"), "f:2: the header gives 10000000000 "},
      {market("coordinate real general", "3 3 1\n1 2 nan\n"), "f:3: the weight 'nan'"},
      {market("coordinate real symmetric", "2 3 0\n"),
       "f:2: a matrix of 2 by 3 cannot be symmetric"},
      {market("coordinate text general", ""), "f:1: the banner has 'text'"},
      {market("coordinate real", ""), "f:1: the banner needs four words"},
      {"3 3 2\n1 2 5\n2 3 6\n", "f:1: this looks like the sizes of a Matrix Market file"},
  });
}

TEST_CASE("an edge list reads the same however it is laid out") {
  for (const char* text : {
           "0 7 1.5\n7 3 2",
           "# c\n% c\n// c\n0\t7\t1.5\n\n  7  \t 3 2 # c\n",
           "source,target,weight\n0,7,1.5\n,,\n7, 3, 2,,\n",
           "sep=;\nvon;nach;km\n0;7;1,5\n7;3;2\n",
           "Roads from A to B, 2024\n\nFrom Node\tTo Node\tCost\n0\t7\t1.5\n7\t3\t2\n",
           "\"Source\",\"Target\",\"Weight\"\n\"0\",\"7\",\"1,5\"\n\"7\",\"3\",\"2\"\n",
           ",weight,label,dst,src\n0,1.5,\"x, \"\"y\"\"\",7,0\n1,2,,3,7\n",
           "0.000e+00 7.000e+00 1.500e+00\n7E0 0.3e1 2\n",
           "id_1|id_2|w\n0.0|7.0|15e-1\n007|+3|2.\n",
           "0\u00a0,7,1.5\n7,\u00a03,2\n",
       }) {
    INFO(text);
    CHECK(read(text) == "0>7:1.5 7>3:2");
  }
}

TEST_CASE("an edge list keeps its own ids, in order, without their gaps") {
  const demo::Graph graph = demo::parse_graph("18446744073709551615 5\n5 1000000000000\n", "f");
  CHECK(graph.ids == std::vector<uint64_t>{5, 1000000000000, UINT64_MAX});
  CHECK(graph.sources == std::vector<uint64_t>{2, 0});
  CHECK(graph.find_vertex("1000000000000").value_or(0) == 1);
  CHECK(!graph.find_vertex("6"));

  std::string text, edges;
  for (uint64_t k = 0; k < 3000; ++k) {
    const std::string from = std::to_string(k * 7 % 3001), to = std::to_string(k % 900 << 40);
    text.append(from).append(" ").append(to) += '\n';
    edges.append(k > 0 ? " " : "").append(from).append(">").append(to);
  }
  CHECK(read(text) == edges);
  CHECK(demo::parse_graph(text, "f").rows == 3000 + 899);
}

TEST_CASE("options settle what an edge list leaves open") {
  ReadOptions columns, names, commas;
  columns.columns = {3, 2, 4};
  names.names = true;
  commas.decimal_comma = true;
  expect_edges({{"a,1,2,0.5,x\nb,2,3,4\n", "2>1:0.5 3>2:4"}}, columns);
  expect_edges({{"1;2;1,234\n", "1>2:1.234"}}, commas);
  expect_edges({{"from,to\nAda L,\"B, \"\"C\"\"\"\n", "Ada L>B, \"C\""}, {"a b\nb c\n", "a>b b>c"}},
               names);
  expect_errors({{"1;2;1.234,5\n", "f:1: '1.234,5' has a point"}}, commas);
  expect_errors({{"a b\nb caf\xe9\n", "f:2: the name 'caf?' is not printable UTF-8"}}, names);
  expect_edges({{"# Undirected graph: x\n# Nodes: 2 Edges: 1\n1 2\n", "1-2"}});
}

TEST_CASE("a faulty or ambiguous edge list is refused with its line and the cause") {
  expect_errors({
      {"", "f: there are no edges"},
      {"source,target\n", "f:1: there are no edges under the header"},
      {"1 2\n3\n", "f:2: expected 2 fields, but found 1"},
      {"1 2\n3 4 5\n", "f:2: expected 2 fields, but found 3"},
      {"1,2,5\n3,4,\n", "f:2: expected 3 fields, but found 2"},
      {"1,2\n,4\n", "f:2: a vertex is missing"},
      {"1 2\n-3 4\n", "f:2: the vertex '-3'"},
      {"1 2\n1.000 4\n", "f:2: the vertex '1.000'"},
      {"1 2\n18446744073709551616 4\n", "f:2: the vertex '18446744073709551616'"},
      {"1 x\n3 4\n", "f:1: '1 x' is not an edge"},
      {"about 1\t2\n3\t4\n", "f:1: 'about 1 2' is not an edge"},
      {"1,2\n#N/A,4\n", "f:2: the vertex '#N/A'"},
      {"1,2\n1.23457E+11,4\n", "f:2: the vertex '1.23457E+11'"},
      {"-1 2\n3 4\n", "f:1: '-1 2' is not an edge"},
      {std::string(1 << 20, 'a') + "\n1 2\n", "f:1: expected an edge"},
      {"ann bob\nbob cy\n", "f:1: expected an edge"},
      {"1 2 3 4\n", "f:1: there are 4 columns"},
      {"1;2;1,234\n", "f:1: the comma in '1,234' could mark decimals or thousands"},
      {"1;2;1.700\n2;3;0,5\n", "f:1: beside decimal commas, the point in '1.700'"},
      {"1,2\n\"3,4\n", "f:2: a quote is not closed"},
      {"# Nodes: 3 Edges: 2\n1 2\n", "f:2: the file is cut off"},
      {"1 2\n3 \x1b[2J\n", "f:2: the vertex '?[2J'"},
      {"1 2\n3\0004\n"s, "f:2: a zero byte"},
      {"PK\x03\x04", "f: the archive is damaged or cut off"},
      {"\xff\xfe" + widened("1 2\n3", 2, false) + " ", "f:2: the UTF-16LE text is damaged"},
  });
}

TEST_CASE("row numbers in the first column are not taken for sources") {
  ReadOptions columns;
  columns.columns = {2, 3};
  for (const char* text :
       {",user,friend\n0,5,6\n", "\"\",\"V1\",\"V2\"\n\"1\",5,6\n", "ID;user;friend\n1;5;6\n",
        "weight,user,friend\n1,5,6\n", "\"V1\" \"V2\"\n\"1\" 5 6\n", "from to\n1 5 6\n"}) {
    expect_errors({{text, "f:1: by the header"}});
    expect_edges({{text, "5>6"}}, columns);
  }
  expect_edges({{"County roads\n1 5 6\n", "1>5:6"}, {"id,friend\n5,6\n", "5>6"}});
}

TEST_CASE("chosen columns are counted by tabs, whatever the cells hold") {
  ReadOptions columns;
  columns.columns = {1, 2, 4};
  expect_edges({{"1\t2\tA\t5\n2\t3\tRoute 66\t7\n3\t4\t\t8\t9\n", "1>2:5 2>3:7 3>4:8"}}, columns);
  expect_errors({{"1\t2\tA\t5\n3\t\t7\t8\t9\n", "f:2: a vertex is missing"}}, columns);
}

TEST_CASE("a title above a header is not an edge between names") {
  ReadOptions names;
  names.names = true;
  expect_edges({{"Friends, 2024\nfrom,to\nann,bob\n", "ann>bob"},
                {"Roads of the county\n\nSource;Target\nAyr;Ely\n", "Ayr>Ely"},
                {"s u\nu v\nstart end\n", "s>u u>v start>end"}},
               names);
}

TEST_CASE("an edge from a name with a comment mark is not dropped") {
  ReadOptions names;
  names.names = true;
  expect_errors({{"from,to\n#go,#c\nc,d\n", "f:2: '#go,#c' could be an edge or a comment"},
                 {"a b\n%x b\n", "f:2: '%x b' could be"}},
                names);
  expect_edges({{"from,to\n# one, two\n\"#go\",#c\n#end\n", "#go>#c"}}, names);
}

TEST_CASE("a no-break space in a name is a space") {
  ReadOptions names;
  names.names = true;
  const demo::Graph graph = demo::parse_graph("Ann\u00a0Lee,Bob\nBob,Ann Lee\n", "f", names);
  CHECK(graph.names == std::vector<std::string>{"Ann Lee", "Bob"});
}

TEST_CASE("encodings and line ends change nothing") {
  for (const std::string& text : {market("coordinate real general", "3 3 2\n1 2 5\n2 3 6\n"),
                                  "from,to,weight\n1,2,5\n2,3,6\n"s}) {
    for (const std::string& variant :
         {text, "\xef\xbb\xbf" + text, "\xff\xfe" + widened(text, 2, false),
          "\xfe\xff" + widened(text, 2, true), widened(text, 2, false), widened(text, 2, true),
          "\xff\xfe\0\0"s + widened(text, 4, false), replaced(text, '\n', "\r\n"),
          replaced(text, '\n', "\r"), replaced(text, '\n', " \n\n"), text + '\x1a'}) {
      CHECK(read(variant) == "1>2:5 2>3:6");
    }
  }
}

TEST_CASE("a column that is not read is no reason to refuse") {
  for (const std::string& text : {
           "1 2 nan\n2 3 NA\n"s,
           "1,2,5\n2,3,\n"s,
           "1 2 5\n2 3\n"s,
           "1;2;1,234\n2;3;1e999\n"s,
           "1 2 5 1700000000\n2 3 -1 1700000001\n"s,
           "1 2 Main Street\n2 3 Old Mill Lane 4\n"s,
           "1 2\n2 3 closed\n"s,
           "from,to,weight\n1,2,heavy\n2,3\n"s,
           "from,to,note\n1,2,\"two\n4,5,lines\"\n2,3,\"5\" pipe\n"s,
           "from,to,note\n1,2,caf\xe9\n2,3,left, then right\n"s,
           market("coordinate real general", "3 3 2\n1 2 nan\n2 3\n"),
           market("coordinate pattern general", "3 3 2\n1 2 5\n2 3 6\n"),
           market("array real general", "3 3\n0\n0\n0\nnan\n0\n0\n0\ninf\n0\n"),
       }) {
    INFO(text);
    CHECK(read(text, unweighted()) == "1>2 2>3");
  }
  expect_edges({{"1 2 5\n2 3 6 closed\n", "1>2:5 2>3:6"}});
  expect_notes({{"1 2 5 9\n2 3 6 9\n", "the first two of 4 columns"},
                {"1 2 3\n2 3\n", "not as a list of neighbours"}},
               unweighted());
}

TEST_CASE("lines that are no edges are refused even where no weight is read") {
  expect_errors(
      {{"1 2\n2 3 4 5\n", "f:2: expected 2 fields, but found 4"},
       {"from,to\n1,5,6.5\n", "f:2: expected 2 fields, but found 3"},
       {"1 2 5\n2 3", "f:2: expected 3 fields, but found 2 in '2 3'; the file may be cut"},
       {"3 4 2\n1 2\n2 4\n", "f:1: this looks like the sizes"},
       {"0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n", "f:1: this looks like an adjacency"},
       {"time,user,friend,kind\n100,1,2,3\n", "f:1: by the header"},
       {market("coordinate real general", "30 30 1\n1 2"), "f:3: an entry needs 3"}},
      unweighted());
}

TEST_CASE("a weight may be infinite") {
  expect_edges({{"1 2 inf\n2 3 +Infinity\n3 4 -INF\n", "1>2:inf 2>3:inf 3>4:-inf"},
                {market("coordinate real general", "2 2 1\n1 2 Inf\n"), "1>2:inf"}});
}

TEST_CASE("a first line or an index column with a second reading gets a note that names the flag") {
  expect_notes({{"6 2\n1 2\n2 5\n", "vertices and edges: '6 2'; --skip 1"},
                {"# roads\n2 6\n1 2\n2 5\n", "vertices and edges: '2 6'; --skip 2"},
                {"3 3\n2 3\n1 3\n1 2\n", "--format metis"},
                {"0,1\n7,8\n", "unnamed columns: '0,1'; --skip 1"},
                {"0\t1\t2\n7\t8\t0.5\n", "unnamed columns"},
                {"0,7,8\n1,8,9\n2,9,7\n", "if it is an index, pass --columns 2,3"},
                {"0 1\n1 2\n2 3\n", ""},
                {"6 2\n1 2\n2 7\n", ""}});
  expect_errors({{",0,1\n0,7,8\n",
                  "f:1: ',0,1' is not an edge between two whole numbers; if it is a title, pass "
                  "--skip 1 --columns 2,3"}});
  expect_notes({{"0,1\n7,8\n", ""}}, with(&ReadOptions::skip, 0));
  expect_edges({{"# Undirected graph\n6 2\n1 2 7\n2 5 8\n", "1-2:7 2-5:8"}},
               with(&ReadOptions::skip, 2));
  expect_errors({{"5\n1 2\n3\n", "f:3: expected 2 fields"}}, with(&ReadOptions::skip, 1));
}

TEST_CASE("longer titles name the ends, and titles with two readings say so") {
  expect_edges({{"minutes,from_stop,to_stop\n9,1,2\n", "1>2"},
                {"from_stop,to_stop,minutes\n1,2,9\n", "1>2:9"},
                {"start time,end time,start dock name,start dock id,end dock name,end dock id\n"
                 "8,9,Pier,1,Park,2\n",
                 "1>2"},
                {"Source,Target,start,end\n1,2,8,9\n", "1>2"},
                {"start,end,from_time,to_time\n1,2,8,9\n", "1>2"}});
  expect_errors({{"start,end,from_dock,to_dock\n8,9,1,2\n",
                  "f:1: the edges' ends could be 'start' and 'end', or 'from_dock' and 'to_dock'; "
                  "pass --columns 1,2 or --columns 3,4"},
                 {"fromName,fromZone,toName,toZone\na,x,b,y\n", "f:1: the edges' ends could be"}});
  expect_notes({{"u,v,from,to\n1,2,8,9\n", "for 'u' and 'v', pass --columns 1,2"},
                {"head,tail\n1,2\n", "for 'head' and 'tail', pass --columns 1,2"},
                {"from,to,length,cost\n1,2,8,9\n", "read as weights: 'cost', not 'length'"}});
}

TEST_CASE("words under a header are names") {
  expect_edges({{"Source,Target\nAda,7\n\"Lee, Bo\",Ada\n", "Ada>7 Lee, Bo>Ada"}});
  expect_errors({{"from,to,cost\nid,id,km\n1,2,3\n", "f:2: the vertex 'id'"},
                 {"from,to\n-1,2\n", "f:2: the vertex '-1'"}});
}
