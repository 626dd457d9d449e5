import java.io.ByteArrayOutputStream;
import java.io.StringReader;
import java.net.URI;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.sax.SAXResult;
import javax.xml.transform.stream.StreamSource;
import org.apache.fop.apps.FOPException;
import org.apache.fop.apps.Fop;
import org.apache.fop.apps.FopFactory;
import org.apache.fop.apps.MimeConstants;

/** Lays out a document of justified paragraphs and writes it as PDF in memory, again and again. */
final class FopDriver {
    private static final int WORDS_A_PARAGRAPH = 50;
    private static final String PAGE = """
            <root xmlns='http://www.w3.org/1999/XSL/Format'>
              <layout-master-set>
                <simple-page-master master-name='a4' page-height='297mm' page-width='210mm' margin='20mm'>
                  <region-body/>
                </simple-page-master>
              </layout-master-set>
              <page-sequence master-reference='a4'><flow flow-name='xsl-region-body'>%s</flow></page-sequence>
            </root>
            """;

    private FopDriver() {}

    private static String document(int paragraphs) {
        Random random = new Random(1);
        StringBuilder blocks = new StringBuilder();
        for (int paragraph = 0; paragraph < paragraphs; paragraph++) {
            blocks.append("<block text-align='justify' space-after='6pt'>");
            blocks.append("<inline font-weight='bold'>Item ").append(paragraph).append("</inline>");
            for (int i = 0; i < WORDS_A_PARAGRAPH; i++) {
                int bits = 5 + random.nextInt(25);
                blocks.append(' ').append(Integer.toString(random.nextInt(1 << bits), Character.MAX_RADIX));
            }
            blocks.append("</block>");
        }
        return PAGE.formatted(blocks);
    }

    private static long typeset(FopFactory factory, String document, int times)
            throws FOPException, TransformerException {
        TransformerFactory parsers = TransformerFactory.newDefaultInstance();
        long pages = 0;
        for (int i = 0; i < times; i++) {
            Fop fop = factory.newFop(MimeConstants.MIME_PDF, new ByteArrayOutputStream());
            SAXResult result = new SAXResult(fop.getDefaultHandler());
            parsers.newTransformer().transform(new StreamSource(new StringReader(document)), result);
            pages += fop.getResults().getPageCount();
        }
        Suite.insist(pages >= times, "a document has no pages");
        return pages;
    }

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "FopDriver PARAGRAPHS DOCUMENTS");
        Logger.getLogger("").setLevel(Level.SEVERE);
        FopFactory factory = FopFactory.newInstance(URI.create("file:/"));
        String document = document(size.data());
        Suite.measure(times -> typeset(factory, document, times), 1, size.work());
    }
}
