// The formats of other programs and collections: what each says of direction, vertices and weights.
#include "reading.hpp"

using namespace reading;

TEST_CASE("KONECT gives the direction, the meaning of the third column, and the vertices") {
  expect_edges({
      {"% sym unweighted\n% 2 3 3\n1 2 \n3\t1\n", "1-2 3-1"},
      {"% asym posweighted\n1 2  0.5\n2 3 4\n", "1>2:0.5 2>3:4"},
      {"% asym multisigned\n1\t2\t-1\t1200000000\n2 3 1 1.3e9\n", "1>2:-1 2>3:1"},
      {"% asym positive\n1 2 6 1200000000\n", "1>2"},
      {"% sym dynamic\n1 2 +1 10\n2 3 +1 40\n2 1 -1 20\n2 3 -1 30\n", "2-3"},
      {"% bip weighted\n1 1 4\n2 1 5\n", "left:1-right:1:4 left:2-right:1:5"},
      {"% bip unweighted\n% 1 3 2\n3 1\n", "left:3-right:1"},
      {"% sym unweighted\n% 1 2 2\n10 20\n", "10-20"},
      {"% symmetric, I think\n1 2\n", "1>2"},
  });
  CHECK(vertices("% sym unweighted\n% 1 6 6\n2 4\n") == 6);
  CHECK(vertices("% bip unweighted\n% 1 3 2\n1 1\n") == 5);
  CHECK(demo::parse_graph("% bip unweighted\n2 1\n1 2\n", "f").find_vertex("2").value_or(0) == 1);
  expect_errors(
      {{"% sym unweighted\n% 3 4 4\n1 2\n", "f:3: the file is cut off"},
       {"% sym unweighted\n% 1 99999999999999 1\n1 2\n", "f:2: 99999999999999 vertices"}});
  expect_edges({{"% sym positive\n1 2 6\n", "1-2:6"}}, with(&ReadOptions::columns, {1, 2, 3}));
  expect_edges({{"% sym unweighted\n1 2\n", "1>2"}}, with(&ReadOptions::format, "edges"));
}

TEST_CASE("METIS lists each vertex's neighbours, with the weights that its flags call for") {
  expect_edges({
      {"4 2\n3\n\n% the middle\n1 4\n3\n", "1-3 3-4"},
      {"3 2 1\n2 5\n1 5 3 7\n2 7\n", "1-2:5 2-3:7"},
      {"3 2 010 2\n8 8 2\n8 8 1 3\n8 8 2\n", "1-2 2-3"},
      {"2 1 111\n9 8 2 5\n9 8 1 5\n", "1-2:5"},
  });
  CHECK(vertices("5 1\n2\n1") == 5);

  const ReadOptions metis = with(&ReadOptions::format, "metis");
  expect_errors({{"3 2\n2\n1 3\n", "f:3: the file is cut off: it ends after 2 of 3 vertices"},
                 {"2 1\n2\n1\n1\n", "f:4: more vertices than the 2"},
                 {"2 1\n3\n1\n", "f:2: the vertex '3' is not a whole number from 1 to 2"},
                 {"2 1 1\n2\n1\n", "f:2: a weight that the header calls for is missing"},
                 {"3 1\n2\n3\n\n", "f: an edge is listed from only one of its ends"},
                 {"2 4\n2\n1\n", "f: the header gives 4 edges"},
                 {"2 1 5\n", "f:1: expected a header"}},
                metis);
}

TEST_CASE("where METIS and an edge list look alike, the name or --format decides") {
  const std::string triangle = "3 3\n2 3\n1 3\n1 2\n";
  CHECK(read(triangle) == "3>3 2>3 1>3 1>2");
  CHECK(read(triangle, with(&ReadOptions::format, "metis")) == "1-2 1-3 2-3");
  CHECK(demo::parse_graph(triangle, "a.graph").format == "metis");
  CHECK(demo::parse_graph("3 3\n1 2\n2 3\n3 1\n", "a.graph").format == "edges");
}

TEST_CASE("DIMACS has directed arcs and undirected edges") {
  expect_edges({
      {"c it's \"odd\nc\np sp 3 2\nc more\na 1 2 5\na 3 2 7\n", "1>2:5 3>2:7"},
      {"p edge 3 2\nn 1 40\ne 1 2\ne 3 2\n", "1-2 3-2"},
      {"p col 2 2\ne 1 2\n", "1-2"},
      {"p min 2 1\nn 1 4\na 1 2 0 9 6\n", "1>2:6"},
      {"p tw 3 2\n1 2\n2 3\n", "1-2 2-3"},
  });
  CHECK(vertices("p edge 9 1\ne 1 2\n") == 9);
  expect_errors({{"p sp 3 2\na 1 2 5\n", "f:2: the file is cut off: it ends after 1 of 2 edges"},
                 {"p sp 3 1\na 1 2 5\na 2 3 5\n", "f: it has 2 edges, but its header gives 1"},
                 {"p sp 3 2\na 1 2 5\na 2 3\n", "f:3: some edges have a weight"},
                 {"p edge 3 1\ne 0 2\n", "f:2: the vertex '0'"},
                 {"p edge 3 1\nq 1 2\n", "f:2: expected an edge"}});
}

TEST_CASE("Pajek has arcs and edges, as pairs, lists or a matrix") {
  expect_edges({
      {"*Vertices 3\n1 \"a\"\n2 \"b\" 0.5 0.5\n*Arcs\n*Edges\n1 2\n3 2\n", "1-2 3-2"},
      {"% c\n*network N\n*vertices 3\n*arcs :1 \"likes\"\n1 2 5 c Red\n*edges\n2: 2 3 w 4\n",
       "1>2:5 2>3:1 3>2:1"},
      {"*Vertices 3\n*Arcslist\n1 2 -3\n2\n", "1>2 1>3"},
      {"*Vertices 3\n*Edgeslist\n2 1 3\n", "2-1 2-3"},
      {"*Vertices 2\n*Matrix\n0 1.5\n2\n0\n", "1>2:1.5 2>1:2"},
      {"*Vertices 3 1\n*Matrix\n0 4\n", "1-3:4"},
      {"*Partition P\n*Vertices 2\n1\n1\n*Network N\n*Vertices 2\n*Arcs\n1 2\n*Vector V\n"
       "*Vertices 2\n0.5\n0.5\n",
       "1>2"},
  });
  CHECK(vertices("*Vertices 7\n*Edges\n1 2\n") == 7);
  expect_edges({{"*Vertices 3\n1 \"Ada L\"\n2 Bo\n*Arcs\n1 2\n2 3\n", "Ada L>Bo Bo>3"}},
               with(&ReadOptions::names, true));
  expect_notes({{"*Network A\n*Vertices 1\n*Network B\n*Vertices 2\n", "first network"}});
  expect_errors({{"*Vertices 2\n*Arcs\n1 3\n", "f:3: the vertex '3'"},
                 {"*Vertices 2\n*Arcs\n1 2 nan\n", "f:3: the weight 'nan'"},
                 {"*Vertices 2\n*Matrix\n0 1\n", "f:3: the file is cut off"},
                 {"*Vertices 2\n*Matrix\n0 1 1\n", "f:3: the matrix has more than 2 by 2 cells"},
                 {"*Vertices 2\n*Arks\n1 2\n", "f:2: the section '*arks'"}});
}

TEST_CASE("NetworkX's dictionary gives the weight, and 1 where it has none") {
  expect_edges({
      {"0 1 {}\n1 2 {}\n", "0>1 1>2"},
      {"0 1 {}\n1 b {'weight': np.float64(0.5)}\n", "0>1:1 1>b:0.5"},
      {"0,1,{'a': \"it's, 'weight': 9\", 'b': {'weight': 8}, 'weight': 2e0}\n", "0>1:2"},
  });
  expect_edges({{"0 1 {'weight': None}\n", "0>1"}}, unweighted());
  expect_errors({{"0 1 {'weight': None}\n", "f:1: the weight 'None'"},
                 {"0 1 {}\n1 2 {'wei", "f:2: expected an edge"}});
}

TEST_CASE("Gephi gives each edge's direction") {
  expect_edges({
      {"Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,3\n4,1,undirected,1,,1\n",
       "1-2:3 4-1:1"},
      {"Source;Target;Type\nA;B;\nB;C;Undirected\nC;D;Directed\n", "A>B B>C C>D C>B"},
      {"source,target,type\n1,2,mutual\n2,3,friend\n", "1>2 2>3"},
  });
  expect_errors({{"Source,Target,Type\n1,2,Undirected\n2,3,Undir\n", "f:3: the type 'Undir'"}});
}

TEST_CASE("Neo4j has typed titles, spaces of ids, and exports with rows for nodes") {
  expect_edges({
      {"sep=,\n:TYPE,:END_ID,cost:double,:START_ID\nROAD,2,5,1\n", "1>2:5"},
      {"a:START_ID(Town);b:END_ID(Town);cost:IGNORE\nAyr;Ely;5\n", "Ayr>Ely"},
      {":START_ID(User),:END_ID(Film)\n1,1\n2,1\n", "User:1>Film:1 User:2>Film:1"},
      {":START_ID(User),:END_ID(Film)\n1,7\n", "1>7"},
  });
  const std::string all =
      "_id,_labels,_start,_end,_type,weight\n0,:A,,,,\n1,:A,,,,\n2,:B,,,,\n"
      ",,0,2,LIKES,4\n";
  CHECK(read(all) == "0>2:4");
  CHECK(vertices(all) == 3);
}

TEST_CASE("LDBC's titles name the entities, and a date is no weight") {
  expect_edges({
      {"Person.id|Person.id|creationDate\n1|2|1262304000000\n", "1>2"},
      {"creationDate|Person1Id|Person2Id\n2010-01-01T00:00:00.000+00:00|1|2\n", "1>2"},
      {"CommentId|ParentCommentId\n2|1\n3|2\n", "2>1 3>2"},
      {"Likes\nPerson.id|Post.id\n1|1\n|\n", "Person:1>Post:1"},
      {"userId|friendId\n1|2\n2|1\n", "1>2 2>1"},
  });
}

TEST_CASE("a format that is not read is named") {
  expect_errors({
      {"<?xml version=\"1.0\"?>\n<graphml>\n1 2\n", "f: this is GraphML"},
      {"<gexf version=\"1.3\">\n", "f: this is GEXF"},
      {"Creator \"me\"\ngraph\n[\n  node [ id 1 ]\n", "f: this is GML"},
      {"graph [\n", "f: this is GML"},
      {"MATLAB 5.0 MAT-file", "f: this is MATLAB's .mat, which"},
      {"MATLAB 7.3 MAT-file", "f: this is MATLAB's .mat in HDF5"},
      {"\x89HDF\r\n", "f: this is HDF5"},
      {"Title\n 2 1 1 0\npua 2 2 1 0\n(13I6) (16I5)\n", "f: this is Rutherford-Boeing"},
  });
}
