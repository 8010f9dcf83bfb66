package org.diskspanner.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.work.BadInputException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("quick")
class DiskFileTest {
    private static final List<List<Double>> TWO_TOWERS =
            List.of(List.of(11.5, 48.1, 1500.0), List.of(-3.25, 40.0, 20.0));

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("disks.csv"), text);
    }

    private static List<List<Double>> values(DiskSet set) {
        return set.disks().stream()
                .map(disk -> List.of(disk.center(0), disk.center(1), disk.radius()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,longitude,latitude,radius\n1,11.5,48.1,1500\n2,-3.25,40,20",
                "LAT;Lng;Range\r\n48,10;11,5;1.500\r\n40;-3,25;20\r\n",
                "Towers, \"north\" side\n\n,,\nlon,lat,range,note\n11.5,48.1,\"1,500\",\"a,\nb\"\n\n,,,\n-3.25,40,2e1,\n",
                "sep=;\n Lon ; Lat ; R ;\n 11.5 ; +48.1 ; 1\u00a0500 ;\n−3.25;40.;20;\n",
                "lon\tlat\tradius\r11,5\t48,1\t1500\r-3,25\t40\t20\r",
                "# exported\n# lon|lat|radius\n11.5|48.1|1'500\n# checked\n-3.25|40|20\n",
                "\"lon\",\"lat\",\"r\"\n\"11,5\",\"48,1\",\"1500\"\n\uFEFFlon,lat,r\n\"-3,25\",40,20\n\032",
                "name,lon,lat,r\n#1,11.5,48.1,1500\n#2,-3.25,40,20"
            })
    void spellingsGiveTheSameDisks(String text) throws IOException {
        DiskSet set = DiskFile.read(file(text), null, null);
        assertThat(set.space()).isEqualTo(new Earth());
        assertThat(values(set)).isEqualTo(TWO_TOWERS);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-32LE, true",
        "UTF-32BE, true",
        "windows-1252, false"
    })
    void encodingsGiveTheSameDisks(String charset, boolean marked) throws IOException {
        String text = (marked ? "\uFEFF" : "") + "lon,lat,radius,name\n11.5,48.1,1500,München\n-3.25,40,20,Alcalá\n";
        Path path = Files.write(folder.resolve("disks.csv"), text.getBytes(Charset.forName(charset)));
        assertThat(values(DiskFile.read(path, null, null))).isEqualTo(TWO_TOWERS);
    }

    @ParameterizedTest
    @CsvSource({"UTF-16LE, byte-order mark", "UTF-16BE, byte-order mark", "windows-1252, 'Line 2 has r = .* not UTF-8'"
    })
    void anEncodingThatCannotBeReadIsNamed(String charset, String message) throws IOException {
        Path path =
                Files.write(folder.resolve("disks.csv"), "x;y;r\n1;2;1\u00a0500\n".getBytes(Charset.forName(charset)));
        assertThatThrownBy(() -> DiskFile.read(path, null, null))
                .isInstanceOf(BadInputException.class)
                .hasMessageFindingMatch(message + ". Save the file as CSV in UTF-8");
    }

    @Test
    void otherColumnsBecomeTextUnderNamesOfTheirOwn() throws IOException {
        Path path = file("ID;x;y; Name ;name;;Radius;zip\n7;1;2;\" A;b\u00a0\";B;c;3;00123\n8;1;2; \n");

        assertThat(DiskFile.read(path, "1", null).properties())
                .containsExactly(
                        Map.of(
                                "id_2",
                                "7",
                                "name",
                                "A;b",
                                "name_2",
                                "B",
                                "column",
                                "c",
                                "radius_2",
                                "3",
                                "zip",
                                "00123"),
                        Map.of("id_2", "8"));
    }

    @Test
    void aWorkbookIsNamed() throws IOException {
        Path path = folder.resolve("disks.xlsx");
        try (ZipOutputStream workbook = new ZipOutputStream(Files.newOutputStream(path))) {
            workbook.putNextEntry(new ZipEntry("xl/workbook.xml"));
        }
        assertThatThrownBy(() -> DiskFile.read(path, null, null)).hasMessageContaining("workbook");
    }

    @Test
    void optionsSupplyWhatTheFileLacks() throws IOException {
        Path path = file("title\nx;y;z\n\n1.500;2;3\n");
        assertThat(values(DiskFile.read(path, "2.5", "point"))).containsExactly(List.of(1.5, 2.0, 2.5));
        assertThat(values(DiskFile.read(path, "0", "comma"))).containsExactly(List.of(1500.0, 2.0, 0.0));
        assertThat(DiskFile.read(path, "1", "point").space()).isEqualTo(new Balls(3));
        assertThat(DiskFile.read(path, "1", "point").disks())
                .extracting(Disk::id)
                .containsExactly(4L);
        assertThatThrownBy(() -> DiskFile.read(path, "1,500", null)).hasMessageContaining("-Dradius is a number");
        assertThatThrownBy(() -> DiskFile.read(path, "1", "dot")).hasMessageContaining("point or comma");
        assertThatThrownBy(() -> DiskFile.read(folder, null, null)).hasMessageContaining("no readable file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                | The file is empty
            1,2,3/4,5,6                       | No header names the columns
            x,y,radius                        | no rows below the header
            x,y,size/1,2,3                    | -Dradius=NUMBER
            x,y,radius,range/1,2,3,4          | ['radius', 'range'] could each be the radius
            x,y,lon,lat,r/1,2,3,4,5           | both longitude and latitude, and x and y
            x;y;r/1;2;3/1,500;2;3             | Line 3 has x = '1,500', which could be 1500.0 or 1.5
            x;y;r/1,5;2;3//1.5;2;3            | Line 4 has x = '1.5', which is not a number with a decimal comma
            x,y,r/1,5,2,3                     | Line 2 has 4 values, and the header has 3
            x,y,r/1,2,3/1,2                   | Line 3 has r = ''
            n,x,y,r/a,1,2,3/Total,1,2,3       | Line 3 looks like a row of totals
            x,y,r/1,2,NaN                     | Line 2 has r = 'NaN'
            x,y,r/1,2,-3                      | Line 2: a radius is a finite number from 0
            x,y,r/1,2,3/"4,5,6/7,8,9          | Line 3 has a quote that is not closed
            lon,lat,r/49.2,-123.06,1          | may be swapped
            """)
    void whatIsWrongOrAmbiguousIsNamed(String lines, String message) throws IOException {
        Path path = file(lines.replace('/', '\n'));
        assertThatThrownBy(() -> DiskFile.read(path, null, null))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
