import java.io.IOException;
import java.util.Random;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/** Four threads parse queries of two words, and search an index in memory for the best ten documents. */
final class LuceneDriver {
    private static final int VOCABULARY = 20000;
    private static final int WORDS_A_DOCUMENT = 40;
    private static final int HITS = 10;
    private static final int WARM_UP_QUERIES = 20;

    private LuceneDriver() {}

    /** As in real text, a word's frequency falls with its rank. */
    private static String word(Random random) {
        return "w" + Integer.toString((int) StrictMath.pow(VOCABULARY, random.nextDouble()), Character.MAX_RADIX);
    }

    private static Directory index(Analyzer analyzer, int documents) throws IOException {
        Directory directory = new ByteBuffersDirectory();
        Random random = new Random(-1);
        try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig(analyzer))) {
            for (int id = 0; id < documents; id++) {
                StringBuilder body = new StringBuilder();
                for (int i = 0; i < WORDS_A_DOCUMENT; i++) {
                    body.append(word(random)).append(' ');
                }
                Document document = new Document();
                document.add(new StringField("id", "d" + id, Field.Store.YES));
                document.add(new TextField("body", body.toString(), Field.Store.NO));
                writer.addDocument(document);
            }
        }
        return directory;
    }

    private static long search(IndexSearcher searcher, Analyzer analyzer, int thread, int queries)
            throws IOException, ParseException {
        Random random = new Random(thread);
        long hits = 0;
        for (int i = 0; i < queries; i++) {
            String query = word(random) + (i % 2 == 0 ? " AND " : " OR ") + word(random);
            hits += searcher.search(new QueryParser("body", analyzer).parse(query), HITS).scoreDocs.length;
        }
        return hits;
    }

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "LuceneDriver DOCUMENTS QUERIES_PER_THREAD");
        Analyzer analyzer = new StandardAnalyzer();
        IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(index(analyzer, size.data())));
        Suite.measure(queries -> {
            long hits = Suite.inParallel(thread -> search(searcher, analyzer, thread, queries));
            Suite.insist(hits > 0, "no query found anything");
            return hits;
        }, WARM_UP_QUERIES, size.work());
    }
}
