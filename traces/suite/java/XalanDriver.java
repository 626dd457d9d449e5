import java.io.StringReader;
import java.io.StringWriter;
import java.util.Random;
import javax.xml.transform.Templates;
import javax.xml.transform.TransformerException;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import org.apache.xalan.processor.TransformerFactoryImpl;

/** Four threads parse a catalogue of books, and sort and rewrite it by one shared stylesheet. */
final class XalanDriver {
    private static final String STYLESHEET = """
            <xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>
              <xsl:output method='xml'/>
              <xsl:template match='/'>
                <list>
                  <xsl:apply-templates select='catalogue/book'>
                    <xsl:sort select='@year' data-type='number'/>
                  </xsl:apply-templates>
                  <total><xsl:value-of select='sum(catalogue/book/price)'/></total>
                </list>
              </xsl:template>
              <xsl:template match='book'>
                <row id='{@id}'>
                  <xsl:if test='price &gt; 50'><dear/></xsl:if>
                  <xsl:value-of select='concat(title, " by ", author)'/>
                </row>
              </xsl:template>
            </xsl:stylesheet>
            """;

    private XalanDriver() {}

    private static String catalogue(int books) {
        Random random = new Random(1);
        StringBuilder xml = new StringBuilder("<catalogue>");
        for (int id = 0; id < books; id++) {
            xml.append("<book id='").append(id).append("' year='").append(1900 + random.nextInt(120)).append("'>");
            xml.append("<title>Title ").append(random.nextInt()).append("</title>");
            xml.append("<author>Author ").append(random.nextInt(50)).append("</author>");
            xml.append("<price>").append(random.nextInt(100)).append("</price></book>");
        }
        return xml.append("</catalogue>").toString();
    }

    private static long transform(Templates templates, String catalogue, int times) throws TransformerException {
        long characters = 0;
        for (int i = 0; i < times; i++) {
            StringWriter list = new StringWriter();
            templates.newTransformer().transform(new StreamSource(new StringReader(catalogue)), new StreamResult(list));
            Suite.insist(list.toString().endsWith("</total></list>"), "a transform was cut short");
            characters += list.getBuffer().length();
        }
        return characters;
    }

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "XalanDriver BOOKS TRANSFORMS_PER_THREAD");
        String catalogue = catalogue(size.data());
        Templates templates = new TransformerFactoryImpl().newTemplates(new StreamSource(new StringReader(STYLESHEET)));
        Suite.measure(times -> Suite.inParallel(thread -> transform(templates, catalogue, times)), 1, size.work());
    }
}
